// Lets a picker find a subject by its everyday names, such as Jura or BWL.
const SHORTEST_BEGINNING = 3, WHOLE_NAME = 10, START_OF_CAPTION = 20, NAME_AND_TEXT = 30;

// One spelling for Pädagogik and Paedagogik, Geographie and Geografie, E-Technik and ETechnik.
const key = (text) => text.toLowerCase().normalize("NFD")
  .replaceAll("ß", "ss")
  .replace(/[^\p{L}\p{N}]/gu, "")
  .replace(/([aou])e/g, "$1")
  .replaceAll("ph", "f")
  .replace(/(wissenschaft)en?$/, "$1");

// "792 Theater, Tanz" begins with the word Theater, but not with Thea.
function beginsWith({ text }, wanted) {
  const words = text.replace(/^[\d.]+\s/, "").split(/[\s,]+/);
  return words.some((_word, last) => key(words.slice(0, last + 1).join("")) === wanted);
}

// `names` has a list for each notation. A caption that begins with the typed words ranks above a whole name, unless
// that name's option has them in its text too: Informatik is 004, not 000. Any other match in a text comes last.
// The beginning of a name counts only while nothing else is found, or "polit" would list half the subjects.
export function byEverydayName(names) {
  const keys = new Map(Object.entries(names).map(([notation, texts]) => [notation, texts.map(key)]));
  return (typed, options, ownScore) => {
    const wanted = key(typed), namesOf = (option) => keys.get(option.value) ?? [];
    const named = options.filter((option) => namesOf(option).includes(wanted));
    // A caption only refines a name within its DDC division: Antike is 930, not "180 Antike … Philosophie".
    const isNear = ({ value }) => !named.length || named.some((other) => other.value.startsWith(value.slice(0, 2)));
    const direct = (option) => {
      const own = ownScore(option), asName = own ? NAME_AND_TEXT : WHOLE_NAME;
      const byName = named.includes(option) ? asName : 0;
      return own + byName + (beginsWith(option, wanted) && isNear(option) ? START_OF_CAPTION : 0);
    };
    if (wanted.length < SHORTEST_BEGINNING || options.some(direct)) return direct;
    return (option) => {
      const begun = namesOf(option).filter((name) => name.startsWith(wanted));
      return Math.max(0, ...begun.map((name) => wanted.length / name.length));
    };
  };
}
