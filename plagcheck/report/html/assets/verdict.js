// The verdict once the reader has set something aside, and a verdict's reason in words.
//
// This follows detect/verdict.py. What the run knows and the page does not, such as the evidence
// that a class demands, can only clear a text. So what the run cleared is flagged here only if
// the user chose a threshold, and the score has just risen above it.

const MIN_LONG_PASSAGE_WORDS = 20;

const isCitedQuotation = ({ passage }) => passage.quoted && passage.cited;

function isLongEnough(doc, pieces) {
  const bySource = new Map();
  const needed = (run.flagWords ?? Infinity) * run.word;
  for (const piece of pieces) {
    if (weightOf(doc, piece) < Math.min(needed, MIN_LONG_PASSAGE_WORDS * run.word)) continue;
    const { source } = piece.passage;
    bySource.set(source, [...(bySource.get(source) ?? []), piece]);
  }
  return [...bySource.values()].some((own) => coveredWeight(doc, own) >= needed);
}

// The rule by which these pieces of a document flag it, or null. They make up `score`.
function ruleFor(doc, pieces, score) {
  const uncited = pieces.filter((piece) => !isCitedQuotation(piece));
  const share = (some) => (score * coveredWeight(doc, some)) / (coveredWeight(doc, pieces) || 1);
  const isMostlyQuoted = share(pieces.filter(isCitedQuotation)) > 0.5;
  const counted = run.hasThreshold || isMostlyQuoted ? score : share(uncited);
  if (counted > run.threshold) return "share";
  return isLongEnough(doc, uncited) ? "length" : null;
}

// `found` is the document or the pair as the run judged it.
function newVerdict(found, rule) {
  const mayFlag = found.flagged || (run.hasThreshold && found.score <= run.threshold);
  const flaggedBy = mayFlag ? rule : null;
  // Programs and quizzes have reasons of their own, which hold while enough is still shared.
  const reason = flaggedBy && flaggedBy === found.flaggedBy ? found.reason : run.reasons[flaggedBy];
  return { flagged: flaggedBy !== null, flaggedBy, reason: reason ?? "" };
}

// In a set, a document has the reason of its strongest flagged pair, or else of its strongest pair.
function reasonOf(doc) {
  if (!pairs) return standingOf(doc).reason;
  const own = standing.pairs.filter((pair) => pair.reason && sidesOf(pair).includes(doc));
  return (own.find((pair) => pair.flagged) ?? own[0])?.reason;
}

function reasonNote(reason, isShort = false) {
  const text = isShort ? capitalised(reason ?? "") : `Reason: ${reason}.`;
  return reason && element("p", { class: isShort ? "hint" : "reason" }, text);
}
