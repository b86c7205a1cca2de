// What the reader has set aside, and the scores that follow from it.
//
// A document's `edges` cut its text wherever a passage, an exclusion or a quotation begins or ends.
// A segment, the text between two edges, therefore counts whole or not at all. `weights` holds the
// words before each edge, in units of 1 / run.word.

const reasonsAside = new Set();
for (const doc of documents) doc.aside = { sources: new Set(), findings: new Set() };

function setAside(set, item, isOff, doc = null) {
  set[isOff ? "add" : "delete"](item);
  for (const each of doc ? [doc] : documents) each.standing = null;
  storeChoices();
}

const isAside = (doc, passage) => doc.aside.findings.has(passage.finding);
const passagesAside = (doc) => doc.passages.filter((passage) => isAside(doc, passage));
const wholePiece = (passage) => ({ start: passage.start, end: passage.end, passage });
const optionalSpans = (doc, reason) => doc.optional?.[reason] ?? [];

function edgeAt(doc, offset) {
  doc.edgePlaces ??= new Map(doc.edges.map((edge, at) => [edge, at]));
  return doc.edgePlaces.get(offset);
}

function weightOf(doc, { start, end }) {
  return doc.weights[edgeAt(doc, end)] - doc.weights[edgeAt(doc, start)];
}

function coveredWeight(doc, spans) {
  let weight = 0,
    reached = 0;
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    if (end <= reached) continue;
    weight += weightOf(doc, { start: Math.max(start, reached), end });
    reached = end;
  }
  return weight;
}

// The parts of passages that lie outside the spans. As in a run, a remnant that is shorter than
// the shortest passage is dropped.
function piecesOutside(doc, passages, spans) {
  const removed = new Uint8Array(doc.edges.length);
  for (const { start, end } of spans) removed.fill(1, edgeAt(doc, start), edgeAt(doc, end));
  return passages.flatMap((passage) => {
    const [first, last] = [edgeAt(doc, passage.start), edgeAt(doc, passage.end)];
    const pieces = [];
    for (let from = first, to = first; from < last; from = to) {
      while (to < last && removed[to] === removed[from]) to++;
      const piece = { start: doc.edges[from], end: doc.edges[to], passage };
      const words = Math.ceil(weightOf(doc, piece) / run.word);
      if (!removed[from] && words >= Math.min(run.minWords, passage.words)) pieces.push(piece);
    }
    return pieces;
  });
}

// Excluded text leaves both sides of the fraction, as with --exclude. The words of a source or
// finding that is set aside stay in the document, and count as the writer's own.
function scoreAgain(doc, added) {
  const excluded = [...doc.excluded, ...added];
  const kept = doc.passages.filter((passage) => !doc.aside.sources.has(passage.source));
  const pieces = piecesOutside(doc, kept, [...added, ...passagesAside(doc)]);
  const excludedWeight = coveredWeight(doc, excluded);
  const share = (some) =>
    Math.min(1, coveredWeight(doc, some) / (doc.weights.at(-1) - excludedWeight || 1));
  const shares = (some) => {
    const score = share(some);
    const verbatim = share(some.filter(({ passage }) => isWordForWord(passage)));
    const close = share(some.filter(({ passage }) => isWordForWord(passage) || passage.near));
    return { score, verbatim, near: close - verbatim, reworded: score - close };
  };
  const bySource = doc.sources.map(() => []);
  for (const piece of pieces) bySource[piece.passage.source]?.push(piece);
  const total = shares(pieces);
  return {
    ...total,
    changed: true,
    ...newVerdict(doc, ruleFor(doc, pieces, total.score)),
    sources: bySource.map(shares),
    excludedWords: Math.ceil(excludedWeight / run.word),
    excluded,
    pieces,
  };
}

// A document's scores as they stand: the run's own, until something in it is set aside.
function standingOf(doc) {
  if (doc.standing) return doc.standing;
  const added = [...reasonsAside].flatMap((reason) =>
    optionalSpans(doc, reason).map(([start, end]) => ({ start, end, reason })),
  );
  const changed = added.length + doc.aside.sources.size + doc.aside.findings.size > 0;
  const { score, verbatim, near, reworded, flagged, sources, excludedWords, excluded } = doc;
  const asFound = { score, verbatim, near, reworded, flagged, sources, excludedWords, excluded };
  doc.standing = changed
    ? scoreAgain(doc, added)
    : { ...asFound, reason: doc.reason, changed, pieces: doc.passages.map(wholePiece) };
  return doc.standing;
}

function sourceRank(doc, name) {
  doc.ranks ??= new Map(doc.sources.map((source, rank) => [strings[source.name], rank]));
  return doc.ranks.get(name) ?? null;
}

const sidesOf = (pair) => [
  readDocuments.get(strings[pair.a]),
  pair.isSource ? undefined : readDocuments.get(strings[pair.b]),
];

function pairStanding(pair) {
  const docs = sidesOf(pair);
  if (!docs.some((doc) => doc && standingOf(doc).changed)) return pair;
  const [a, b] = [pair.b, pair.a].map((other, side) => {
    const rank = docs[side] ? sourceRank(docs[side], strings[other]) : null;
    return rank === null ? null : standingOf(docs[side]).sources[rank];
  });
  if (!a) return pair;
  // Where only one side holds the evidence, the other's share shrinks in step with it.
  const bScore = b?.score ?? (pair.bScore * a.score) / (pair.aScore || 1);
  const larger = b && b.score > a.score ? b : a;
  const score = pair.isSource ? a.score : Math.max(a.score, bScore);
  const scaled = (kind) => [kind, (score * larger[kind]) / (larger.score || 1)];
  const parts = Object.fromEntries(["verbatim", "near", "reworded"].map(scaled));
  const shares = { score, ...parts, aScore: a.score, bScore };
  const rules = docs.map((doc, side) => {
    const own = [a, b][side];
    if (!own) return !pair.isSource && bScore > run.threshold ? "share" : null;
    const rank = sourceRank(doc, strings[[pair.b, pair.a][side]]);
    const pieces = standingOf(doc).pieces.filter(({ passage }) => passage.source === rank);
    return ruleFor(doc, pieces, own.score);
  });
  const rule = rules.includes("share") ? "share" : (rules.find(Boolean) ?? null);
  return { ...pair, ...shares, ...newVerdict(pair, rule) };
}

// The pairs as they stand, and the documents that are in a flagged one.
const standing = { pairs: null, paired: null };

function scorePairs() {
  if (!pairs) return;
  standing.pairs = pairs.map(pairStanding);
  standing.paired = new Set(standing.pairs.filter((pair) => pair.flagged).flatMap(sidesOf));
}

// In a set, small matches with many others can add up to a high score, so only a pair flags.
function isFlagged(doc) {
  return !isUnread(doc) && (pairs ? standing.paired.has(doc) : standingOf(doc).flagged);
}
