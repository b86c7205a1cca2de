// All documents at a glance, to sort and filter.

const SELECTIONS = {
  All: () => true,
  Flagged: isFlagged,
  Disguised: isDisguised,
  "Not checked": isUnread,
};

function documentTable() {
  // A file that was not read sorts above every score: it must not sink among the clean ones.
  const score = (doc) => (isUnread(doc) ? 2 : standingOf(doc).score);
  const mainSource = (doc) => {
    const rank = doc.sources?.findIndex((_, source) => !doc.aside.sources.has(source)) ?? -1;
    return rank < 0 ? "" : sourceTitle(doc, rank);
  };
  const columns = [
    {
      label: "Document",
      text: true,
      key: (doc) => doc.label,
      cell: (doc) => element("a", { href: address(doc), title: doc.name }, titleOf(doc)),
    },
    {
      label: "Score",
      key: score,
      cell: (doc) => (isUnread(doc) ? "No score" : scoreBar(standingOf(doc), isFlagged(doc))),
    },
    {
      label: "Status",
      key: (doc) =>
        isUnread(doc) ? 8 : 4 * isDisguised(doc) + 2 * isFlagged(doc) + Math.sign(doc.notes.length),
      cell: (doc) => [tagsOf(doc), !isUnread(doc) && reasonNote(reasonOf(doc), true)],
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
      label: "Findings",
      class: "wide",
      key: (doc) => (isUnread(doc) ? -1 : countFindings(doc)),
      cell: (doc) =>
        !isUnread(doc) &&
        element(
          "div",
          { class: "counted" },
          number(countFindings(doc)),
          strip(doc, countedRuns(doc)),
        ),
    },
  ];
  const rowClass = (doc) => isUnread(doc) && "unread";
  return new SortedTable({ name: "Documents", columns, sortedBy: 1, pageSize: 250, rowClass });
}

function headline(groups) {
  const count = checkedDocuments.length;
  if (run.author) return nameOf(run.author);
  if (!count) return "No document was checked";
  if (pairs) {
    const members = new Set(checkedDocuments.map((doc) => doc.author ?? doc.id));
    const found = groups.length ? counted(groups.length, "group") : "Nothing";
    return `${found} flagged among ${counted(members.size, MEMBER)}`;
  }
  const noun = checkedDocuments[0].against ? "comparison" : "document";
  return `${number(checkedDocuments.filter(isFlagged).length)} of ${counted(count, noun)} flagged`;
}

// The findings come first, so the heading warns of the lists that lie below them.
function omissionTags() {
  const unread = documents.length - checkedDocuments.length + unreadSources.length;
  return [
    unread > 0 && tag(`${counted(unread, "file")} not checked`, "unread"),
    skipped.length > 0 && tag(`${counted(skipped.length, "file")} skipped`, "remark"),
  ];
}

class Overview {
  constructor() {
    this.selection = "All";
    this.table = documentTable();
    this.pairTable = pairs?.length ? pairTable() : null;
    this.summary = element("div");
    this.picture = element("div");
    this.choices = element("span", { class: "choices" });
    this.count = element("span", { class: "counter", "aria-live": "polite" });
    const label = pairs ? `Filter by ${MEMBER}` : `Filter by ${MEMBER} or source`;
    this.search = element("input", {
      type: "search",
      placeholder: label,
      "aria-label": label,
      oninput: () => this.update(),
    });
    this.node = element(
      "div",
      { class: "overview" },
      this.summary,
      element("div", { class: "filters" }, this.search, this.choices, this.count),
      pairs && [
        element("h2", {}, "Who shares text with whom"),
        this.pairSection(),
        element("h2", {}, "Documents"),
      ],
      element("div", { class: "card list" }, this.table.node),
      commonWording(),
      skippedFiles(),
    );
    this.refresh();
  }

  // Draws all that depends on the scores.
  refresh() {
    this.isStale = false;
    const groups = pairs ? groupsAmong(standing.pairs) : [];
    const title = element("h1", { tabindex: "-1" }, headline(groups));
    const tags = element("p", { class: "spacer" }, omissionTags());
    refill(
      this.summary,
      element("header", { class: "heading" }, title, tags, printButton("Print with evidence")),
      limitsNote(documents),
      groupList(groups),
      unreadAlert(),
      unreadSourcesAlert(),
      scoreControls(checkedDocuments, true),
    );
    const choice = ([name, keeps]) => {
      const count = documents.filter(keeps).length;
      const choose = () => {
        this.selection = name;
        this.update();
      };
      const label = [name, " ", element("b", {}, number(count))];
      return (count > 0 || name === this.selection) && button(label, choose, { value: name });
    };
    refill(this.choices, Object.entries(SELECTIONS).map(choice));
    this.update();
  }

  pairSection() {
    if (!this.pairTable)
      return element("p", { class: "card" }, "No two documents share a passage.");
    this.weakPairs = element("input", { type: "checkbox", onchange: () => this.update() });
    this.weakLabel = element("span");
    return [
      element("label", { class: "switch screen-only" }, this.weakPairs, this.weakLabel),
      element(
        "div",
        { class: "pairs" },
        this.picture,
        element("div", { class: "card list" }, this.pairTable.node),
      ),
    ];
  }

  update() {
    const folded = (text) => text.normalize("NFKC").toLowerCase();
    const wanted = folded(this.search.value.trim());
    const named = (...names) => !wanted || names.some((name) => folded(name).includes(wanted));
    // In a set the other documents are sources too, so a name would find all of its partners.
    const fromSource = (doc) =>
      doc.sources?.some(
        ({ name, label, outside }) => (!pairs || outside) && named(strings[name], strings[label]),
      );
    const keeps = SELECTIONS[this.selection];
    const shown = documents.filter(
      (doc) => keeps(doc) && (named(doc.name, doc.label, doc.against ?? "") || fromSource(doc)),
    );
    this.table.show(shown);
    for (const choice of this.choices.children)
      choice.setAttribute("aria-pressed", choice.value === this.selection);
    const filtered = shown.length < documents.length;
    this.count.textContent = filtered
      ? `Filtered to ${number(shown.length)} of ${counted(documents.length, "document")}`
      : "";
    if (this.pairTable) this.updatePairs(new Set(shown));
  }

  // An unflagged pair is no finding, so it names no one until it is asked for.
  updatePairs(docs) {
    const concerned = standing.pairs.filter((pair) => sidesOf(pair).some((doc) => docs.has(doc)));
    const flagged = concerned.filter((pair) => pair.flagged);
    const weak = concerned.length - flagged.length;
    this.weakLabel.textContent = `Show ${counted(weak, "unflagged pair")}`;
    this.weakLabel.parentNode.hidden = !weak;
    const shown = (this.weakPairs.checked ? concerned : flagged).sort((a, b) => b.score - a.score);
    this.pairTable.show(shown);
    refill(this.picture, shown.length > 0 && pairPicture(shown));
  }
}
