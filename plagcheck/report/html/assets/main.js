// Which view shows, and the keys. The address holds the view, so Back and bookmarks work.

const screen = document.getElementById("screen");
const paper = document.getElementById("paper");
const overview = hasOverview ? new Overview() : null;
const reportTitle = document.title;
/** @type {any} An Overview, a CaseView or a DocumentView. */
let view = null;
const lastInOverview = { scroll: 0, isStale: false };

/** @returns {HTMLElement} */
const onScreen = (selector) => screen.querySelector(selector);

function addressedView() {
  const wanted = location.hash.match(/^#case=(.+)$/)?.[1];
  const shown = cases.find(({ id }) => id === wanted);
  if (shown) return new CaseView(shown, run.isSet ? overview.neighboursOf(shown) : []);
  if (wanted) showFailure("This report has no such case.");
  const [, id, rank] =
    location.hash.match(/^#document-(\d+)(?:-source-(\d+))?$/)?.map(Number) ?? [];
  const doc = documents[id - 1] ?? (hasOverview ? null : documents[0]);
  if (!doc) return overview;
  const source = doc.sources?.[rank - 1] ? rank - 1 : null;
  return new DocumentView(doc, source, overview?.neighboursOf(doc) ?? []);
}

function route() {
  const left = view;
  left?.form?.flush();
  if (left && left === overview) lastInOverview.scroll = scrollY;
  if (!unsaved.size && !hasLoadFailed) showFailure();
  view = addressedView();
  if (view === overview && lastInOverview.isStale) overview.refresh();
  lastInOverview.isStale &&= view !== overview;
  screen.replaceChildren(view.node);
  document.body.dataset.view = view.case ? "case" : view.doc ? "document" : "overview";
  document.title = view.title ? `${view.title} - ${reportTitle}` : reportTitle;
  scrollTo(0, view === overview ? lastInOverview.scroll : 0);
  const from = left?.case ? caseAddress(left.case) : left?.doc && address(left.doc);
  const row = view === overview && onScreen(`a[href="${from}"]`);
  if (left) (row || onScreen("h1")).focus({ preventScroll: true });
  view.opened?.();
}

// After a decision, here or in another tab. Many in a row are drawn once.
let refreshTimer = 0;
function refresh() {
  lastInOverview.isStale = true;
  clearTimeout(refreshTimer);
  refreshTimer = setTimeout(() => {
    const href = document.activeElement.getAttribute("href");
    view.refresh();
    if (href && view === overview) onScreen(`a[href="${href}"]`)?.focus({ preventScroll: true });
  });
}

let hasLoadFailed = false;
async function loadDecisions() {
  const stateOf = () => JSON.stringify(cases.map((each) => decisions.get(each)));
  const before = stateOf();
  try {
    await decisions.load();
    if (stateOf() !== before) refresh();
    if (hasLoadFailed && !unsaved.size) showFailure();
    hasLoadFailed = false;
  } catch (error) {
    hasLoadFailed = true;
    if (!unsaved.size) showFailure("The decisions shown may be out of date. ", error.message);
  }
}

const go = (target) => target && (location.hash = target);
const OVERVIEW_KEYS = { "/": () => overview.search.focus() };
const EVIDENCE_KEYS = {
  n: () => view.step(1),
  p: () => view.step(-1),
  x: () => onScreen("#count")?.click(),
  "]": () => go(view.neighbours[1]),
  "[": () => go(view.neighbours[0]),
  Escape: () => view.close() || go((hasOverview || view.case) && "#overview"),
};

addEventListener("keydown", (event) => {
  // Many keyboards type brackets with AltGr or Option, so Alt does not make a shortcut.
  const shortcut = event.metaKey || (event.ctrlKey && !event.altKey);
  const target = /** @type {Element} */ (event.target);
  const typing = target.matches("[type=search], select, textarea") && event.key !== "Escape";
  const action = (view === overview ? OVERVIEW_KEYS : EVIDENCE_KEYS)[event.key];
  if (!action || shortcut || typing) return;
  event.preventDefault();
  action();
});
addEventListener("hashchange", route);
addEventListener("decided", refresh);
addEventListener("storage", refresh);
addEventListener("pagehide", () => view.form?.flush());
addEventListener("beforeprint", () => {
  // The settings belong with the overview, not alone on a page after every document.
  document.querySelector("footer")[view === overview ? "after" : "before"](paper);
  refill(paper, view.printed());
});
addEventListener("afterprint", () => paper.replaceChildren());
history.scrollRestoration = "manual";
document.getElementById("plain").remove();
route();
if (storeUrl) {
  addEventListener("focus", loadDecisions);
  loadDecisions();
}
