// The address's fragment holds the whole view, as in #table?gene=TP53&findings-sort=-8. So a reload, Back and a copied link all show the same.

let viewSettings = new URLSearchParams();

const viewPath = () => location.hash.slice(1).split("?")[0];

function readAddress() {
  viewSettings = new URLSearchParams(location.hash.slice(1 + viewPath().length));
}

/** @type {(key: string) => string} */
const recalled = (key) => viewSettings.get(key) ?? "";

/**
 * It is 0 if the address has no such whole number.
 * @type {(key: string) => number}
 */
const recalledNumber = (key) => (/^-?\d{1,9}$/.test(recalled(key)) ? Number(recalled(key)) : 0);

/**
 * Puts a setting into the address, without a new entry in the history. An empty one or 0 is taken out.
 * @type {(key: string, value: string | number) => void}
 */
function remember(key, value) {
  if (value) viewSettings.set(key, String(value));
  else viewSettings.delete(key);
  const settings = String(viewSettings);
  history.replaceState(history.state, "", `#${viewPath()}${settings && `?${settings}`}`);
}
