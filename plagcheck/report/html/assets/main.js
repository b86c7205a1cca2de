// Which view shows, and the keys. The address holds the view, so Back and bookmarks work.

const screen = document.getElementById("screen");
const paper = document.getElementById("paper");
const hasOverview = documents.length !== 1 || pairs !== null;
const overview = hasOverview ? new Overview() : null;
const reportTitle = document.title;
let view = null;
let overviewScroll = 0;

function addressed() {
  const [, id, rank] = location.hash.match(/^#document-(\d+)(?:-source-(\d+))?$/) ?? [];
  const doc = documents[id - 1] ?? (hasOverview ? null : documents[0]);
  return [doc, doc?.sources?.[rank - 1] ? rank - 1 : null];
}

function route() {
  const [doc, source] = addressed();
  const left = view;
  if (left && left === overview) overviewScroll = scrollY;
  view = doc ? new DocumentView(doc, source, overview?.table.sorted ?? []) : overview;
  screen.replaceChildren(view.node);
  document.title = doc ? `${doc.name} - ${reportTitle}` : reportTitle;
  scrollTo(0, doc ? 0 : overviewScroll);
  const row =
    !doc && left?.doc && overview.table.body.querySelector(`a[href="${address(left.doc)}"]`);
  if (left) (row || screen.querySelector("h1")).focus({ preventScroll: true });
  if (source !== null) view.step(1);
}

function openNeighbour(side) {
  const doc = view.neighbours[side];
  if (doc) location.hash = address(doc);
}

const DOCUMENT_KEYS = {
  n: () => view.step(1),
  p: () => view.step(-1),
  "]": () => openNeighbour(1),
  "[": () => openNeighbour(0),
  Escape: () => view.close() || (hasOverview && (location.hash = "#overview")),
};
const OVERVIEW_KEYS = { "/": () => overview.search.focus() };

addEventListener("keydown", (event) => {
  // Many keyboards type brackets with AltGr or Option, so Alt does not make a shortcut.
  const shortcut = event.metaKey || (event.ctrlKey && !event.altKey);
  const typing = event.target.matches("input, select") && event.key !== "Escape";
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
