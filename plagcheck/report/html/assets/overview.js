// All documents at a glance, to sort and filter.

const SELECTIONS = {
  All: () => true,
  Flagged: (doc) => doc.flagged,
  Disguised: isDisguised,
  "Not checked": isUnread,
};
const MOST_UNREAD_NAMED = 5;

function documentTable() {
  // A file that was not read sorts above every score: it must not sink among the clean ones.
  const score = (doc) => (isUnread(doc) ? 2 : doc.score);
  const mainSource = (doc) => (doc.sources?.length ? sourceName(doc, 0) : "");
  const columns = [
    {
      label: "Document",
      text: true,
      key: (doc) => doc.name,
      cell: (doc) => element("a", { href: address(doc) }, titleOf(doc)),
    },
    { label: "Score", key: score, cell: (doc) => (isUnread(doc) ? "No score" : scoreBar(doc)) },
    {
      label: "Status",
      key: (doc) =>
        isUnread(doc) ? 8 : 4 * isDisguised(doc) + 2 * doc.flagged + (doc.notes.length > 0),
      cell: tagsOf,
    },
    {
      label: "Main source",
      class: "wide",
      text: true,
      key: (doc) => mainSource(doc) || "\uffff",
      cell: (doc) => [
        mainSource(doc) && nameOf(mainSource(doc)),
        doc.sources?.length > 1 &&
          element("span", { class: "folder" }, ` +${number(doc.sources.length - 1)}\u00a0more`),
      ],
    },
    {
      label: "Words",
      class: "wide count",
      key: (doc) => doc.words ?? -1,
      cell: (doc) => !isUnread(doc) && number(doc.words),
    },
    {
      label: "Passages",
      class: "wide",
      key: (doc) => (isUnread(doc) ? -1 : leadingPassages(shownRuns(doc)).length),
      cell: (doc) => !isUnread(doc) && strip(doc, shownRuns(doc)),
    },
  ];
  const rowClass = (doc) => isUnread(doc) && "unread";
  return new SortedTable({ name: "Documents", columns, sortedBy: 1, pageSize: 250, rowClass });
}

function shownRuns(doc) {
  return (doc.runs ??= runsOf(doc.passages));
}

function unreadAlert() {
  const unread = documents.filter(isUnread);
  if (!unread.length) return null;
  const item = (doc) => element("li", {}, nameOf(doc.name), ": ", element("bdi", {}, doc.error));
  const rest = unread.length - MOST_UNREAD_NAMED;
  return alertBox(
    "unread",
    `${counted(unread.length, "file")} could not be read, and ${unread.length > 1 ? "were" : "was"} not checked`,
    element(
      "ul",
      {},
      unread.slice(0, MOST_UNREAD_NAMED).map(item),
      rest > 0 && element("li", {}, `and ${number(rest)} more`),
    ),
  );
}

function headline() {
  const checked = documents.filter((doc) => !isUnread(doc));
  if (!checked.length) return "No document was checked";
  const [items, noun] = pairs
    ? [pairs, "pair"]
    : [checked, checked[0].against ? "comparison" : "document"];
  const flagged = number(items.filter((each) => each.flagged).length);
  if (pairs)
    return `${flagged} ${flagged === "1" ? noun : "pairs"} flagged among ${counted(checked.length, "document")}`;
  return `${flagged} of ${counted(checked.length, noun)} flagged`;
}

class Overview {
  constructor() {
    this.selection = "All";
    this.table = documentTable();
    this.pairTable = pairs?.length ? pairTable() : null;
    this.picture = element("div");
    this.count = element("span", { class: "counter", "aria-live": "polite" });
    const label = pairs ? "Filter by document" : "Filter by document or source";
    this.search = element("input", {
      type: "search",
      placeholder: label,
      "aria-label": label,
      oninput: () => this.update(),
    });
    this.choices = Object.entries(SELECTIONS).flatMap(([name, keeps]) => {
      const count = documents.filter(keeps).length;
      const choose = () => {
        this.selection = name;
        this.update();
      };
      return count
        ? [button([name, " ", element("b", {}, number(count))], choose, { value: name })]
        : [];
    });
    const title = element("h1", { tabindex: "-1" }, headline());
    this.node = element(
      "div",
      { class: "overview" },
      element("header", { class: "heading" }, title, printButton("Print with evidence")),
      unreadAlert(),
      element("div", { class: "filters" }, this.search, this.choices, this.count),
      pairs && [
        element("h2", {}, "Who shares text with whom"),
        this.pairSection(),
        element("h2", {}, "Documents"),
      ],
      element("div", { class: "card list" }, this.table.node),
    );
    this.update();
  }

  pairSection() {
    if (!this.pairTable)
      return element("p", { class: "card" }, "No two documents share a passage.");
    return element(
      "div",
      { class: "pairs" },
      this.picture,
      element("div", { class: "card list" }, this.pairTable.node),
    );
  }

  update() {
    const folded = (text) => text.normalize("NFKC").toLowerCase();
    const wanted = folded(this.search.value.trim());
    const named = (name) => !wanted || folded(name).includes(wanted);
    // In a set every document is a source too, so a name would find all of its partners.
    const fromSource = (doc) =>
      !pairs && doc.sources?.some((source) => named(strings[source.name]));
    const keeps = SELECTIONS[this.selection];
    const shown = documents.filter(
      (doc) => keeps(doc) && (named(doc.name) || named(doc.against ?? "") || fromSource(doc)),
    );
    this.table.show(shown);
    for (const choice of this.choices)
      choice.setAttribute("aria-pressed", choice.value === this.selection);
    const filtered = shown.length < documents.length;
    this.count.textContent = filtered
      ? `Filtered to ${number(shown.length)} of ${counted(documents.length, "document")}`
      : "";
    if (this.pairTable) this.updatePairs(new Set(shown.map((doc) => doc.name)));
  }

  updatePairs(names) {
    const shown = pairs.filter(
      (pair) =>
        (names.has(strings[pair.a]) || names.has(strings[pair.b])) &&
        (pair.flagged || this.selection !== "Flagged"),
    );
    this.pairTable.show(shown);
    refill(this.picture, shown.length > 0 && pairPicture(shown));
  }
}
