// The tabs and the gene filter, and the reader's place in each view.

const viewElement = document.getElementById("view") ?? document.body;

/** @type {() => HTMLElement[]} */
const focusables = () => Array.from(viewElement.querySelectorAll("a[href], button, summary, select"));

/** Notes in the current entry of the history how far the page is scrolled, and what has the focus. */
function keepPlace(focused = document.activeElement) {
  history.replaceState({ scroll: scrollY, focus: focusables().findIndex((element) => element === focused) }, "");
}

/** @type {(place: {scroll: number, focus: number}) => void} */
function returnTo({ scroll, focus }) {
  if (focus >= 0 || document.activeElement === document.body) focusOn(focusables()[focus] ?? viewElement.querySelector("h2"), { preventScroll: true });
  scrollTo(0, scroll);
}

/**
 * Starts a view that a link has led to. A link that only chooses among the forms of a list stays where it was on the screen.
 * @type {(chooser: {text: string | null, top: number} | undefined) => void}
 */
function arrive(chooser) {
  const same = chooser && focusables().find((element) => element.matches("a.action, a.context") && element.textContent === chooser.text);
  scrollTo(0, same ? scrollY + same.getBoundingClientRect().top - chooser.top : 0);
  if (!document.activeElement?.closest("nav")) focusOn(same ?? viewElement.querySelector("h2"), { preventScroll: true });
  viewElement.querySelector(".marked-link")?.scrollIntoView({ block: "center", inline: "center" });
}

/** @type {(filter: HTMLInputElement, render: () => void) => void} */
function followHistory(filter, render) {
  /** @type {Parameters<typeof arrive>[0]} */
  let chooser;
  let pause = 0;
  function enter() {
    const place = history.state;
    readAddress();
    // A link keeps the filter. An entry that the reader returns to has its own.
    if (!place && !viewSettings.has("gene") && filter.value !== "") remember("gene", filter.value);
    filter.value = recalled("gene");
    render();
    if (place) returnTo(place);
    else arrive(chooser);
    chooser = undefined;
    keepPlace();
  }
  history.scrollRestoration = "manual";
  addEventListener("hashchange", enter);
  addEventListener("click", ({ target }) => {
    const link = target instanceof Element ? target.closest("a[href]") : null;
    if (!link) return;
    chooser = link.matches(".action, .context") ? { text: link.textContent, top: link.getBoundingClientRect().top } : undefined;
    keepPlace(link);
  }, true);
  // Browsers limit how often a page may write to the history.
  addEventListener("scroll", () => {
    clearTimeout(pause);
    pause = setTimeout(keepPlace, 150);
  });
  addEventListener("beforeprint", () => {
    keepPlace();
    for (const part of viewElement.querySelectorAll(".partial")) part.dispatchEvent(new Event("printing"));
  });
  addEventListener("afterprint", enter);
  enter();
}

/**
 * Fills the page, and draws it again whenever the fragment or the filter changes.
 * @param {{summary: Content[], tabs: Record<string, string>, genes: string[], route: Router}} page tabs holds the title of each view
 */
function startPage({ summary, tabs, genes, route }) {
  const filter = html("input", { type: "search", id: "filter", placeholder: "Filter by gene", "aria-label": "Filter by gene", autocomplete: "off" });
  const links = Object.entries(tabs).map(([view, title]) => html("a", { href: `#${view}` }, title));
  const knownNames = new Set([...new Set(genes)].flatMap(namesOf));

  function render() {
    const text = filterText().toLowerCase();
    const [current, content] = route(viewPath().split("/"), matcher(text, knownNames), text !== "");
    for (const link of links) {
      if (link.hash === `#${current}`) link.setAttribute("aria-current", "page");
      else link.removeAttribute("aria-current");
    }
    viewElement.replaceChildren(html("div", {}, ...content));
  }

  filled(document.getElementById("summary") ?? document.body, {}, summary.filter(Boolean).flatMap((part, i) => [i > 0 && " · ", part]));
  const bar = filled(document.getElementById("bar") ?? document.body, {}, [html("nav", { class: "column" }, ...links, filter)]);
  new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
  filter.addEventListener("input", () => {
    for (const key of [...viewSettings.keys()].filter((each) => /-(page|shown)$/.test(each))) viewSettings.delete(key);
    remember("gene", filter.value);
    render();
  });
  followHistory(filter, render);
}
