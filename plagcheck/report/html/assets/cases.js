// The overview's list of cases. A group is one entry, however many cases it has.

const ENTRIES_AT_ONCE = 100;
const MAX_OPEN_GROUP = 6; // cases

const decisionOf = (each) => decisions.get(each).decision ?? null;
const CASE_SELECTIONS = {
  Flagged: (each) => each.flagged,
  Undecided: (each) => each.flagged && !decisionOf(each),
  New: (each) => each.flagged && !decisionOf(each) && Boolean(decisionTags(each)),
  Confirmed: (each) => decisionOf(each) === "confirmed",
  Dismissed: (each) => decisionOf(each) === "dismissed",
  "Not flagged": (each) => !each.flagged,
};

// A list that grows on request, so that a huge one opens at once.
function growingList(items, entry, attributes) {
  const [list, foot] = [element("ol", attributes), element("p", { class: "table-foot" })];
  const grow = (count) => {
    const added = items.slice(list.childElementCount, list.childElementCount + count).map(entry);
    const shown = fill(list, {}, added).childElementCount;
    const more = () => grow(shown)[0].querySelector("a, summary").focus();
    const rest = [
      `The first ${number(shown)} of ${number(items.length)}. `,
      button("Show more", more),
    ];
    refill(foot, shown < items.length && rest);
    return added;
  };
  grow(ENTRIES_AT_ONCE);
  return [list, foot];
}

function caseEntry(shown) {
  const { note, decision } = decisions.get(shown);
  const credits = new Set(shown.passages?.map(creditOf));
  const [credit] = credits;
  const scores = shown.scores.filter((_, side) => !shown.sides[side].isSource);
  const { similarity } = shown;
  return element(
    "li",
    { class: `case-entry${decision === "dismissed" ? " is-dismissed" : ""}` },
    element("a", { href: caseAddress(shown) }, caseTitle(shown)),
    element(
      "span",
      { class: "case-scores", title: "The share of each submission" },
      scores.map(percent).join(" and "),
      similarity !== undefined && hint(`similarity ${similarity.toFixed(2)}`),
    ),
    element("span", { class: "case-status" }, verdictTags(shown), decisionTags(shown)),
    hint(
      capitalised(shown.reason),
      credits.size === 1 && credit > 0 && [" ", tag(CREDITS[credit], "remark")],
      shown.notes?.map((message) => `. ${capitalised(message)}`),
      note && element("span", { class: "case-note", dir: "auto" }, `Note: ${note}`),
    ),
  );
}

// Using the same source is no link between its users.
function groupEntry(own, opened, isOpen) {
  const { group, sides } = own[0];
  const members = groups[group].map((at) => nameOf(submissions[at].label));
  const who = counted(members.length, MEMBER);
  const open = own.filter((each) => !decisionOf(each));
  const dismissAll = () =>
    confirm(`Dismiss ${counted(open.length, "undecided case")} of group ${group}?`) &&
    open.forEach((each) => decide(each, { decision: "dismissed" }));
  const largest = own.reduce((most, each) => Math.max(most, each.scores[0]), 0);
  const facts = [
    `up to ${percent(largest)}`,
    counted(own.length, "flagged case"),
    `${number(open.length)} undecided`,
  ];
  const summary = [
    element(
      "b",
      {},
      `Group ${group}: `,
      sides[1].isSource ? [`${who} have text from `, nameOf(sides[1].label)] : `${who} share text`,
    ),
    element("span", { class: "hint" }, ` ${facts.join(", ")}`),
    element("span", { class: "members" }, joined(members, ", ")),
  ];
  const content = () => [
    growingList(own, caseEntry, { class: "cases" }),
    own.length > MAX_OPEN_GROUP &&
      open.length > 1 &&
      element(
        "p",
        { class: "table-foot screen-only" },
        button("Dismiss the undecided", dismissAll),
      ),
  ];
  const node = foldable(summary, content, { open: opened.get(group) ?? isOpen });
  node.firstChild.addEventListener("click", () => opened.set(group, !node.open));
  return element("li", { class: "group" }, node);
}

class CaseList {
  constructor() {
    this.node = element("div");
    this.opened = new Map(); // the groups that the reader has opened or closed
    this.order = cases;
  }

  show(shown, closest, isSearched) {
    // The cases of a group stand together, at the place of its strongest.
    const entries = [...groupBy(shown, (each) => each.group ?? each).values()];
    const entry = (own) =>
      own.length > 1
        ? groupEntry(own, this.opened, isSearched || own.length <= MAX_OPEN_GROUP)
        : caseEntry(own[0]);
    const list = (label, items, each) =>
      element(
        "div",
        { class: "card list" },
        growingList(items, each, { class: "cases", "aria-label": label }),
      );
    const measure = cases.some((each) => each.similarity !== undefined)
      ? "the similarity of the two programs"
      : "the larger of the two shares";
    const order = `In order of ${measure}. Linked cases stand together as a group. A share is how much of a submission the other has too, and does not say who copied.`;
    this.order = [...entries.flat(), ...closest];
    refill(
      this.node,
      shown.length ? [hint(order), list("Cases", entries, entry)] : hint("No case to list."),
      closest.length > 0 && [
        element("h2", {}, "Worth a look"),
        hint("The closest cases that are not flagged."),
        list("Worth a look", closest, caseEntry),
      ],
    );
  }
}
