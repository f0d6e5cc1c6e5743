// Parts of a view that open or grow. Each has a key, unique in its view, under which the address holds its state.

/** A printed list has up to so many items, and counts the others. */
const mostPrinted = 100;

/**
 * A details element whose body is made when it first opens.
 * @type {(key: string, attributes: Attributes, summary: Content, body: () => Node[]) => HTMLDetailsElement}
 */
function disclosure(key, attributes, summary, body) {
  const details = html("details", attributes, html("summary", {}, summary));
  const usually = details.open;
  let [isOpen, isFilled] = [usually !== (recalled(key) !== ""), false];
  function fill() {
    if (isOpen && !isFilled) details.append(...body());
    isFilled ||= isOpen;
  }
  details.open = isOpen;
  fill();
  details.addEventListener("toggle", () => {
    if (details.open === isOpen) return;
    isOpen = details.open;
    fill();
    remember(key, isOpen === usually ? "" : ["closed", "open"][Number(isOpen)]);
  });
  return details;
}

/**
 * A list that grows by a step at each click.
 * @template T
 * @param {string} key
 * @param {T[]} items
 * @param {number} step
 * @param {(item: T) => HTMLElement} show
 * @param {number} [first] how many to show at first
 */
function growingList(key, items, step, show, first = step) {
  let shown = 0;
  const more = button("", () => {
    focusOn(grow(step)[0]);
    remember(`${key}-shown`, shown);
  });
  more.classList.add("rest");
  const list = html("div", { class: "partial" }, more);
  /** @param {number} count */
  function grow(count) {
    const added = items.slice(shown, shown + count).map(show);
    for (const item of added) more.before(item);
    shown += count;
    more.textContent = `Show more (${whole(items.length - shown)} left)`;
    if (shown >= items.length) more.remove();
    return added;
  }
  list.addEventListener("printing", () => grow(Math.max(0, mostPrinted - shown)));
  grow(Math.max(first, recalledNumber(`${key}-shown`)));
  return list;
}

/** @type {(lines: string[]) => Content} */
const notice = (lines) =>
  lines.length > 0 && html("div", { class: "notice" }, growingList("notes", lines, 5, (line) => html("p", {}, line)));

/**
 * Moves the keyboard's focus to any element.
 * @type {(element: HTMLElement | SVGElement | null | undefined, options?: FocusOptions) => void}
 */
function focusOn(element, options) {
  if (element && !element.matches("a[href], button, summary, select, input")) element.tabIndex = -1;
  element?.focus(options);
}
