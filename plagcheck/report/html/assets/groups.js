// Flagged pairs gathered into groups, so that a ring is one finding.

// The run numbers the groups. A pair that is flagged only after text was set aside has no number,
// and joins the group of its source, or of one of its documents.
function groupsAmong(ranked) {
  const groups = new Map(),
    groupOfName = new Map();
  const flagged = ranked.filter((pair) => pair.flagged);
  const numbered = flagged.filter((pair) => pair.group !== null);
  let last = pairs.reduce((most, pair) => Math.max(most, pair.group ?? 0), 0);
  for (const pair of [...numbered, ...flagged.filter((each) => each.group === null)]) {
    const names = pair.isSource ? [endsOf(pair)[1]] : endsOf(pair);
    const id = pair.group ?? names.map((name) => groupOfName.get(name)).find(Boolean) ?? ++last;
    if (!groups.has(id)) groups.set(id, { id, pairs: [] });
    groups.get(id).pairs.push(pair);
    for (const name of names) groupOfName.set(name, id);
  }
  return [...groups.values()].sort((a, b) => a.id - b.id);
}

// Each author of the group once, with their largest share and the document and source of it.
function membersOf(group) {
  const members = new Map();
  for (const pair of group.pairs) {
    const others = [pair.b, pair.a],
      scores = [pair.aScore, pair.bScore];
    sidesOf(pair).forEach((doc, side) => {
      if (!doc) return;
      const name = doc.author ?? doc.label;
      if (members.get(name)?.score >= scores[side]) return;
      const source = sourceRank(doc, strings[others[side]]);
      const partner = strings[[pair.bLabel, pair.aLabel][side]];
      members.set(name, { name, doc, source, score: scores[side], pair, partner });
    });
  }
  return [...members.values()].sort((a, b) => b.score - a.score);
}

// A writer who quoted and cited a source stands in the same list as one who did neither.
function creditTag(doc, source) {
  const pieces = standingOf(doc).pieces.filter(({ passage }) => passage.source === source);
  const credits = new Set(pieces.map(({ passage }) => creditOf(passage)));
  const [credit] = credits;
  return credits.size === 1 && credit > 0 && [" ", tag(CREDITS[credit], "remark")];
}

// Such a member is in the group only because the text is a larger share of someone else's.
function smallShareNote(score, pair, partner) {
  const why = `listed as this is ${percent(pair.score)} of ${partner}`;
  return (
    pair.flaggedBy === "share" &&
    score <= run.threshold && [" ", element("span", { class: "hint" }, `(${why})`)]
  );
}

function groupEntry(group) {
  const members = membersOf(group);
  const strongest = group.pairs.reduce((best, pair) => (pair.score > best.score ? pair : best));
  const who = counted(members.length, MEMBER);
  // Using the same source is no link between its users.
  const finding = strongest.isSource
    ? [
        `${who} ${members.length > 1 ? "have" : "has"} text from `,
        nameOf(strings[strongest.bLabel]),
      ]
    : `${who} share text`;
  const member = ({ name, doc, source, score, pair, partner }) =>
    element(
      "li",
      {},
      element("a", { href: address(doc, source), title: doc.name }, nameOf(name)),
      element("span", { class: "hint", title: "Their largest share" }, `\u00a0${percent(score)}`),
      creditTag(doc, source),
      smallShareNote(score, pair, partner),
    );
  return element(
    "li",
    { class: "card group" },
    element(
      "h2",
      {},
      element("span", { class: "folder" }, `Group ${group.id} \u00b7 `),
      finding,
      strongest.isSource && [" ", sourceTag(strongest)],
      questionsOf(group.pairs),
    ),
    element("ul", { class: "members" }, members.map(member)),
    reasonNote(strongest.reason, true),
    element(
      "div",
      { class: "strongest" },
      scoreBar(strongest),
      group.pairs.length > 1 &&
        element("p", { class: "hint" }, `The highest of ${counted(group.pairs.length, "pair")}`),
    ),
  );
}

function groupList(groups) {
  if (!groups.length) return null;
  return element("ol", { class: "groups", "aria-label": "Groups" }, groups.map(groupEntry));
}
