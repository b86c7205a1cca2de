// A run at a glance: its cases and its documents, to filter and sort.

const DOCUMENT_SELECTIONS = {
  All: () => true,
  Flagged: (doc) => doc.flagged,
  Disguised: isDisguised,
  "Not checked": isUnread,
};

// Under a filter by source, that source takes the place of the largest.
const mainSource = (doc) => (doc.sources?.length ? sourceTitle(doc, doc.shownSource ?? 0) : "");
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function documentTable() {
  // A file that was not read sorts above every score: it must not sink among the clean ones.
  const score = (doc) => (isUnread(doc) ? 2 : doc.score);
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
      cell: (doc) => (isUnread(doc) ? "No score" : scoreBar(doc)),
    },
    {
      label: "Status",
      key: (doc) =>
        isUnread(doc) ? 8 : 4 * isDisguised(doc) + 2 * doc.flagged + Math.sign(doc.notes.length),
      cell: (doc) => [tagsOf(doc), doc.reason && hint(capitalised(doc.reason))],
    },
    {
      label: "Source",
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
      key: (doc) => (isUnread(doc) ? -1 : findingsOf(doc).length),
      cell: (doc) =>
        !isUnread(doc) &&
        element(
          "div",
          { class: "counted" },
          number(findingsOf(doc).length),
          strip(doc, ownMarks(findingsOf(doc)), sourceLook()),
        ),
    },
  ];
  const rowClass = (doc) => isUnread(doc) && "unread";
  return new SortedTable({
    name: "Documents",
    columns,
    sortedBy: 1,
    pageSize: run.isSet ? 50 : 250,
    rowClass,
  });
}

function headline() {
  const count = checkedDocuments.length;
  if (isReadOnly) return nameOf(run.recipient);
  if (!count) return "No document was checked";
  if (run.isSet) {
    const members = submissions.filter(({ isSource }) => !isSource).length;
    const flagged = cases.filter((each) => each.flagged).length;
    return `${flagged ? counted(flagged, "case") : "Nothing"} flagged among ${counted(members, MEMBER)}`;
  }
  const noun = checkedDocuments[0].against ? "comparison" : "document";
  return `${number(documents.filter((doc) => doc.flagged).length)} of ${counted(count, noun)} flagged`;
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
    // A set is judged by its cases, and any other run by its documents.
    this.selections = run.isSet ? CASE_SELECTIONS : DOCUMENT_SELECTIONS;
    this.selection = Object.keys(this.selections)[0];
    this.table = documentTable();
    this.cases = new CaseList();
    this.choices = Object.keys(this.selections).map((name) => {
      const choose = () => {
        this.selection = name;
        this.refresh();
      };
      return button([name, " ", element("b")], choose, { value: name });
    });
    const label = `Filter by ${run.isSet ? "name" : `${MEMBER} or source`}`;
    const attributes = { type: "search", placeholder: label, "aria-label": label };
    this.search = element("input", { ...attributes, oninput: () => this.refresh() });
    this.count = element("span", { class: "counter", "aria-live": "polite" });
    const choices = element("span", { class: "choices" }, this.choices);
    this.node = element(
      "div",
      { class: "overview" },
      element(
        "header",
        { class: "heading" },
        element("h1", { tabindex: "-1" }, headline()),
        element("p", { class: "spacer" }, omissionTags()),
        saveButton(),
        printButton(run.isSet ? "Print this list" : "Print with evidence"),
      ),
      runNotes(),
      limitsNote(documents),
      element("div", { class: "filters" }, this.search, choices, this.count),
      run.isSet && this.cases.node,
      unreadAlert(),
      unreadSourcesAlert(),
      run.isSet && element("h2", {}, "Documents"),
      element("div", { class: "card list" }, this.table.node),
      commonWording(),
      skippedFiles(),
      columnsLeftOut(),
    );
    this.refresh();
  }

  // Draws the lists. The filter matches the names that they show, and no hidden path.
  refresh() {
    const wanted = folded(this.search.value.trim());
    const named = (...names) => !wanted || names.some((name) => folded(name).includes(wanted));
    for (const doc of run.isSet ? [] : checkedDocuments) {
      doc.shownSource = Math.max(
        0,
        doc.sources.findIndex(({ label }) => named(strings[label])),
      );
    }
    // In a set the other documents are sources too, so a name would find all of its partners.
    const docs = documents.filter((doc) =>
      named(doc.label, doc.against ?? "", run.isSet ? "" : mainSource(doc)),
    );
    const found = run.isSet
      ? cases.filter(({ sides }) => named(`${sides[0].label} and ${sides[1].label}`))
      : docs;
    const chosen = found.filter(this.selections[this.selection]);
    for (const choice of this.choices) {
      const count = found.filter(this.selections[choice.value]).length;
      const isChosen = choice.value === this.selection;
      choice.lastChild.textContent = number(count);
      choice.setAttribute("aria-pressed", isChosen);
      choice.hidden = !count && !isChosen && (!run.isSet || choice.value === "New");
    }
    this.count.textContent = wanted ? `Filtered by "${this.search.value.trim()}"` : "";
    this.table.show(run.isSet ? docs : chosen);
    if (!run.isSet) return;
    const closest = this.selection === "Flagged" ? found.filter((each) => each.worthALook) : [];
    this.cases.show(chosen, closest, Boolean(wanted));
  }

  // The addresses before and after a case or a document, in the order of the lists.
  neighboursOf(item) {
    const listed = item.sides ? this.cases.order : this.table.sorted;
    const order = listed.includes(item) || !item.sides ? listed : cases;
    const at = order.indexOf(item);
    const addressOf = (each) => each && (item.sides ? caseAddress(each) : address(each));
    return at < 0 ? [] : [order[at - 1], order[at + 1]].map(addressOf);
  }

  // The lists print as they stand. Outside a set, so does the evidence of each flagged or disguised
  // document, or of all that a search has picked out.
  printed() {
    this.table.grow(Infinity);
    if (run.isSet) return null;
    const isPicked = isReadOnly || this.search.value.trim();
    const hasEvidence = (doc) =>
      !isUnread(doc) && (doc.flagged || isDisguised(doc) || (isPicked && doc.passages.length > 0));
    return this.table.sorted
      .filter(hasEvidence)
      .map((doc) => fill(printedDocument(doc, null, false), { class: "listed-document" }, []));
  }
}
