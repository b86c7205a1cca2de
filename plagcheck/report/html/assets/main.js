// Which view shows, and the keys. The address holds the view, so Back and bookmarks work.

const screen = document.getElementById("screen");
const paper = document.getElementById("paper");
const hasOverview = documents.length !== 1 || pairs !== null;
const announcement = document.getElementById("announcement");
restoreChoices();
scorePairs();
const overview = hasOverview ? new Overview() : null;
const reportTitle = document.title;
/** @type {any} An Overview or a DocumentView. */
let view = null;
let overviewScroll = 0;

/** @returns {HTMLElement} */
const onScreen = (selector) => screen.querySelector(selector);

function addressed() {
  const [, id, rank] =
    location.hash.match(/^#document-(\d+)(?:-source-(\d+))?$/)?.map(Number) ?? [];
  const doc = documents[id - 1] ?? (hasOverview ? null : documents[0]);
  return [doc, doc?.sources?.[rank - 1] ? rank - 1 : null];
}

function route() {
  const [doc, source] = addressed();
  const left = view;
  if (left && left === overview) overviewScroll = scrollY;
  if (!doc && overview.isStale) overview.refresh();
  view = doc ? new DocumentView(doc, source, overview?.table.sorted ?? []) : overview;
  screen.replaceChildren(view.node);
  document.title = doc ? `${doc.label} - ${reportTitle}` : reportTitle;
  scrollTo(0, doc ? 0 : overviewScroll);
  const row =
    !doc && left?.doc && overview.table.body.querySelector(`a[href="${address(left.doc)}"]`);
  if (left) (row || onScreen("h1")).focus({ preventScroll: true });
  if (source !== null) view.step(1);
}

// After a switch: the same view with its new scores. The switch keeps the focus, and its place
// on the screen.
function redraw(key) {
  const control = () => onScreen(`[data-switch="${key}"]`);
  const anchor = () => (key === "passage" ? onScreen(".columns") : control());
  const top = anchor()?.getBoundingClientRect().top;
  const sourcesScroll = onScreen(".sources")?.scrollTop;
  scorePairs();
  if (view === overview) {
    overview.refresh();
    announcement.textContent = onScreen("h1").textContent;
  } else {
    const { doc, source, marked } = view;
    if (overview) overview.isStale = true;
    view = new DocumentView(doc, source, overview?.table.sorted ?? []);
    screen.replaceChildren(view.node);
    const stays =
      key === "passage" || view.marked.runs.some(({ passage }) => passage === marked.selected);
    if (stays) view.select(marked.selected, { scroll: false, focus: false });
    onScreen(".sources")?.scrollTo(0, sourcesScroll);
    announcement.textContent = `The score is now ${percent(standingOf(doc).score)}`;
  }
  if (anchor()) scrollBy(0, anchor().getBoundingClientRect().top - top);
  (control() ?? onScreen("h1")).focus({ preventScroll: true });
}

function openNeighbour(side) {
  const doc = view.neighbours[side];
  if (doc) location.hash = address(doc);
}

const DOCUMENT_KEYS = {
  n: () => view.step(1),
  p: () => view.step(-1),
  x: () => onScreen('[data-switch="passage"]')?.click(),
  "]": () => openNeighbour(1),
  "[": () => openNeighbour(0),
  Escape: () => view.close() || (hasOverview && (location.hash = "#overview")),
};
const OVERVIEW_KEYS = { "/": () => overview.search.focus() };

addEventListener("keydown", (event) => {
  // Many keyboards type brackets with AltGr or Option, so Alt does not make a shortcut.
  const shortcut = event.metaKey || (event.ctrlKey && !event.altKey);
  const typing =
    /** @type {Element} */ (event.target).matches("[type=search], select") &&
    event.key !== "Escape";
  const action = (view === overview ? OVERVIEW_KEYS : DOCUMENT_KEYS)[event.key];
  if (!action || shortcut || typing) return;
  event.preventDefault();
  action();
});
addEventListener("hashchange", route);
addEventListener("beforeprint", () => {
  // The settings belong with the overview, not alone on a page after every document.
  document.querySelector("footer")[view === overview ? "after" : "before"](paper);
  refill(paper, printedView(view));
});
addEventListener("afterprint", () => paper.replaceChildren());
history.scrollRestoration = "manual";
route();
