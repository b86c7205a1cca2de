// Keeping the reader's decisions and what they have set aside: in the browser, on a server, and in
// a copy of the page.
//
// A page carries them in attributes, which leaves its script, and so its policy, unchanged.

// The page as it is in the file, before any view is drawn.
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
const UNDECIDED = { decision: null, note: "" };

// Values under one key each, so that two tabs cannot erase each other's. Where the page itself
// carries a value too, the later of the two holds.
class BrowserStorage {
  constructor(carried) {
    this.carried = new Map(Object.entries(JSON.parse(carried ?? "{}")));
  }

  get(name, key) {
    const carried = this.carried.get(name);
    try {
      const stored = JSON.parse(localStorage.getItem(`plagcheck ${key}`));
      return stored?.time >= (carried?.time ?? 0) ? stored : carried;
    } catch {
      return carried;
    }
  }

  // Throws if the browser keeps nothing. The value then lasts until the tab closes.
  set(name, key, value) {
    const time = Math.max(Date.now(), (this.get(name, key)?.time ?? 0) + 1);
    this.carried.set(name, { ...value, time });
    localStorage.setItem(`plagcheck ${key}`, JSON.stringify({ ...value, time }));
  }
}

// A store of decisions has three methods. `load` takes in what others have decided, `get` gives a
// case's { decision, note }, and `save` keeps one or throws.
class BrowserDecisions {
  storage = new BrowserStorage(pristine.dataset.decisions);

  async load() {}

  // The key depends on the two texts, so a decision outlasts a new run, and stays in its assignment.
  get({ id, key }) {
    return this.storage.get(id, `case ${key}`) ?? UNDECIDED;
  }

  async save({ id, key }, decided) {
    try {
      this.storage.set(id, `case ${key}`, decided);
    } catch {
      throw new Error('This browser keeps nothing for this page. Use "Save a copy".');
    }
  }
}

class ServerDecisions {
  known = JSON.parse(pristine.dataset.decisions ?? "{}");
  queue = Promise.resolve();

  constructor(url) {
    this.url = url;
  }

  // Requests go one at a time, so that an earlier one cannot overtake a later one.
  request(options, then) {
    const send = async () => {
      const response = await fetch(this.url, { cache: "no-store", ...options }).catch(() => null);
      if (!response) throw new Error("The server does not answer. Is it still running?");
      if (!response.ok) throw new Error(`The server answered with error ${response.status}.`);
      await then(response);
    };
    const sent = this.queue.then(send);
    this.queue = sent.catch(() => {});
    return sent;
  }

  load() {
    return this.request({}, async (response) => (this.known = await response.json()));
  }

  get({ id }) {
    return { ...UNDECIDED, ...this.known[id] };
  }

  save({ id }, { decision, note }) {
    const body = JSON.stringify({ case: id, decision, note });
    const headers = { "Content-Type": "application/json" };
    // A note that was just typed must arrive even if the tab closes. Such a request must be small.
    const options = { method: "POST", headers, body, keepalive: body.length < 15000 };
    return this.request(options, () => {
      this.known[id] = { ...(decision ? {} : this.known[id]), decision, note };
    });
  }
}

const { store: storeUrl, report: reportId } = pristine.dataset;
const decisions = storeUrl ? new ServerDecisions(storeUrl) : new BrowserDecisions();
const asideStorage = new BrowserStorage(pristine.dataset.aside);

function decisionText({ decision, note }) {
  return [decision && `${capitalised(decision)}.`, note && `Note: ${note}`]
    .filter(Boolean)
    .join(" ");
}

function saveCopy() {
  const copy = /** @type {HTMLElement} */ (pristine.cloneNode(true));
  const decided = cases
    .map((each) => [each, decisions.get(each)])
    .filter(([, kept]) => kept.time || decisionText(kept));
  const carried = decided.map(([{ id }, kept]) => [id, { time: Date.now(), ...kept }]);
  copy.dataset.decisions = JSON.stringify(Object.fromEntries(carried));
  const aside = [...cases.map(caseAddress), ...documents.map((doc) => address(doc))]
    .map((name) => [name, asideStorage.get(name, `${reportId} ${name}`)])
    .filter(([, kept]) => kept);
  copy.dataset.aside = JSON.stringify(Object.fromEntries(aside));
  delete copy.dataset.store;
  copy.querySelector(".back")?.remove();
  // The list that shows without scripts gets the decisions too.
  const list = copy.querySelector("#plain-cases");
  for (const shown of list.querySelectorAll("b")) shown.textContent = "";
  for (const [each, kept] of decided) {
    const entry =
      list.querySelector(`[data-case="${each.id}"]`) ??
      list.appendChild(
        element("li", { "data-case": each.id }, caseTitle(each), ". ", element("b")),
      );
    entry.querySelector("b").textContent = decisionText(kept);
  }
  const page = new Blob(["<!doctype html>\n", copy.outerHTML], { type: "text/html" });
  const name = storeUrl ? run.title : decodeURIComponent(location.pathname.split("/").at(-1));
  const stem = name.replace(/( \(reviewed\))?\.html?$/i, "") || "report";
  element("a", { href: URL.createObjectURL(page), download: `${stem} (reviewed).html` }).click();
}

function saveButton() {
  const title = "Save this report with your decisions, to keep or to send on";
  return !isReadOnly && button("Save a copy", saveCopy, { class: "screen-only", title });
}
