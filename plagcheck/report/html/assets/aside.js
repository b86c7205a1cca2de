// Setting text aside in one case or one document, and the share that is left. The verdict stays.
//
// A document's `edges` cut its text wherever a passage, an exclusion or a quotation begins or ends,
// and its `weights` hold the words before each edge, in units of 1 / run.word.

const OPTIONAL = { quotes: "Quotations", bibliography: "References", cited: "Cited quotations" };

function weightOf(doc, { start, end }) {
  doc.weightAt ??= new Map(doc.edges.map((edge, at) => [edge, doc.weights[at]]));
  return doc.weightAt.get(end) - doc.weightAt.get(start);
}

function merged(spans) {
  const all = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    if (start <= all.at(-1)?.end) all.at(-1).end = Math.max(end, all.at(-1).end);
    else all.push({ start, end });
  }
  return all;
}

const coveredWeight = (doc, spans) => sum(merged(spans).map((span) => weightOf(doc, span)));

// The parts of a span outside the merged `gaps`. As in a run, a remnant that is shorter than the
// shortest passage is dropped.
function partsOutside(doc, span, gaps) {
  const inside = gaps.filter((gap) => overlap(gap, span));
  if (!inside.length) return [span];
  return [span.start, ...inside.map(({ end }) => end)]
    .map((start, at) => ({ start, end: inside[at]?.start ?? span.end }))
    .filter((part) => part.start < part.end && weightOf(doc, part) >= run.minWords * run.word);
}

// What is set aside at one address. An item is a word and a number, such as "finding 3", or one of
// the OPTIONAL kinds of text.
class Aside {
  constructor(name, onchange = () => {}) {
    this.name = name;
    this.key = `${reportId} ${name}`;
    this.onchange = onchange;
    this.load();
  }

  load() {
    this.items = new Set(isReadOnly ? [] : asideStorage.get(this.name, this.key)?.items);
  }

  has(item) {
    return this.items.has(item);
  }

  set(item, isOff) {
    this.load();
    this.items[isOff ? "add" : "delete"](item);
    try {
      asideStorage.set(this.name, this.key, { items: [...this.items] });
    } catch {
      // The choice still holds in this tab, and in a saved copy.
    }
    this.onchange();
  }

  // The text of a document that the reader has left out, each span with its reason.
  excludedIn(doc) {
    return [...this.items].flatMap((reason) =>
      (doc.optional?.[reason] ?? []).map(([start, end]) => ({ start, end, reason })),
    );
  }

  // A side's `score` without what is set aside. `spansIn` gives what a document shares, each span
  // with its passage. Excluded text leaves both parts of the fraction, as it does in a run. The
  // words of a passage that `isOff` stay in the document, and count as the writer's own.
  shareLeft(score, docs, spansIn, isOff) {
    const total = { shared: 0, kept: 0, words: 0, removed: 0 };
    for (const doc of docs) {
      total.words += (doc.words - doc.excludedWords) * run.word;
      if (!doc.edges) continue;
      const [spans, gaps] = [spansIn(doc), merged(this.excludedIn(doc))];
      const kept = spans.filter(({ passage }) => !isOff(passage));
      const parts = kept.flatMap((span) => partsOutside(doc, span, gaps));
      total.shared += coveredWeight(doc, spans);
      total.kept += coveredWeight(doc, parts);
      total.removed += coveredWeight(doc, [...doc.excluded, ...gaps]);
      total.removed -= coveredWeight(doc, doc.excluded);
    }
    const { shared, kept, words, removed } = total;
    return kept && Math.min(1, (score * (kept / shared) * words) / Math.max(1, words - removed));
  }

  // Ticked means counted.
  box(item, attributes = {}) {
    const onchange = (event) => this.set(item, !event.target.checked);
    const state = { checked: !this.has(item), "data-switch": item, onchange };
    return !isReadOnly && element("input", { type: "checkbox", ...state, ...attributes });
  }

  switch(item, label, attributes = {}) {
    const box = this.box(item, attributes);
    return box && element("label", { class: "switch screen-only" }, box, label);
  }

  // One item can have several boxes on the screen.
  updateBoxes(node) {
    for (const box of node.querySelectorAll("[data-switch]:enabled")) {
      box.checked = !this.has(box.dataset.switch);
    }
  }

  // A box for each kind of text that the documents have and the run counted.
  reasonSwitches(docs) {
    const boxes = Object.entries(OPTIONAL)
      .filter(([reason]) => docs.some((doc) => doc.optional?.[reason]))
      .map(([reason, label]) => this.switch(reason, label));
    const attributes = { class: "switches screen-only", role: "group", "aria-label": "Count" };
    return boxes.some(Boolean) && element("div", attributes, element("b", {}, "Count"), boxes);
  }

  // What is set aside and the share without it. `describe` names an item that is not OPTIONAL.
  summary(shares, describe) {
    const entry = (item) => {
      const restore = () => {
        this.set(item, false);
        document.querySelector("h1").focus({ preventScroll: true });
      };
      const undo = button("Count again", restore, { class: "screen-only" });
      const described = OPTIONAL[item] ?? describe(...item.split(" "));
      return element("li", {}, described, " ", undo);
    };
    return alertBox(
      "remark aside",
      ["Without what is set aside: ", shares],
      hint("The verdict and the shares above are those of the run, and do not change."),
      element("ul", {}, [...this.items].map(entry)),
    );
  }
}
