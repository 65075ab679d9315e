// What the search box understands. A ranker gives 0 for an exact match, more for a looser one.

const NO_MATCH = Infinity;
// A size or an id, perhaps after the order: 112, 112x112, 33 x 32, 21: 112A.
const NAME = /^(?:(\d+) ?: ?)?(\d+)(?: ?x ?(\d+))? ?([a-z]{0,3})$/i;
const NUMBERS = /^[\d\s,;.()[\]{}]*\d[\d\s,;.()[\]{}]*$/;

function byName(text) {
  const [, order, one, other, letters] = text.match(NAME) ?? [];
  return ({ sides: [width, height], ...item }) => {
    const fits = other ? [`${width} ${height}`, `${height} ${width}`].includes(`${one} ${other}`) : width === one && height === one;
    if (!fits || (order && +order !== item.order)) return NO_MATCH;
    // Capitals are for simple dissections, and small letters for compound ones.
    if (!letters || letters === item.letters) return 0;
    return letters.toLowerCase() === item.letters.toLowerCase() ? 1 : NO_MATCH;
  };
}

// A code however it is spaced, then the same squares in any order, then a part of a code.
function byCode(text) {
  const numbers = NUMBERS.test(text) ? text.match(/\d+/g) : [];
  const spaced = ` ${numbers.join(" ")} `, sorted = sizes => [...sizes].sort().join();
  const sets = [numbers, numbers.slice(3)].map(sorted);
  return item => {
    if (!numbers.length) return NO_MATCH;
    if (spaced === item.spaced || (numbers.length === item.order && item.spaced.endsWith(spaced))) return 0;
    const hasLength = numbers.length === item.order || numbers.length === item.order + 3;
    if (hasLength && sets.includes(sorted(item.sizes))) return 1;
    return item.spaced.includes(spaced) ? 2 : NO_MATCH;
  };
}

function byWords(text) {
  const needle = text.toLowerCase();
  return item => (item.caption.toLowerCase() === needle ? 0 : item.text.includes(needle) ? 3 : NO_MATCH);
}

function ranker(typed) {
  const text = typed.replace(/(\d ?)[\u00d7*](?= ?\d)/g, "$1x").replace(/\s+/g, " ").trim();
  const rankers = [byName(text), byCode(text), byWords(text), byWords(typed)];
  return text ? item => Math.min(...rankers.map(rank => rank(item))) : () => 0;
}
