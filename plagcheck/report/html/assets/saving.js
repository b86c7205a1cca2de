// Keeping what the reader has set aside: in the browser across reloads, and in a copy of the page.
//
// The choices are numbers and fixed words, so none of a document's text is stored. A saved copy
// carries them in an attribute, which leaves the script, and so its hash in the policy, unchanged.

// The page as it is in the file, before any view is drawn.
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
const savedChoices = pristine.dataset.aside ?? "";
// A copy has a key of its own, so that it opens with the choices that it was saved with.
const storageKey = `plagcheck ${pristine.dataset.report} ${savedChoices}`;

function currentChoices() {
  const own = documents
    .map(({ id, aside }) => [id, [...aside.sources], [...aside.findings]])
    .filter(([, sources, places]) => sources.length + places.length > 0);
  return JSON.stringify({ reasons: [...reasonsAside], documents: own });
}

function storeChoices() {
  try {
    localStorage.setItem(storageKey, currentChoices());
  } catch {
    // Some browsers give a local file no storage. The tab's history still outlasts a reload.
    history.replaceState(currentChoices(), "");
  }
}

function storedChoices() {
  try {
    return localStorage.getItem(storageKey) ?? history.state;
  } catch {
    return history.state;
  }
}

function restoreChoices() {
  const choices = JSON.parse(storedChoices() || savedChoices || "{}");
  for (const reason of choices.reasons ?? []) reasonsAside.add(reason);
  for (const [id, sources, places] of choices.documents ?? []) {
    documents[id].aside = { sources: new Set(sources), findings: new Set(places) };
  }
}

function saveCopy() {
  pristine.dataset.aside = currentChoices();
  const page = new Blob(["<!doctype html>\n", pristine.outerHTML], { type: "text/html" });
  const name = decodeURIComponent(location.pathname.split("/").at(-1));
  const stem = name.replace(/( \(reviewed\))?\.html?$/i, "") || "report";
  const href = URL.createObjectURL(page);
  element("a", { href, download: `${stem} (reviewed).html` }).click();
}

function saveButton() {
  const title = "Save this report with what you have set aside";
  return button("Save a copy", saveCopy, { class: "screen-only", title });
}
