// Lets a picker find a subject by its everyday names, such as Jura or BWL.
const SHORTEST_BEGINNING = 3, WHOLE_NAME = 10;

// One spelling for Pädagogik and Paedagogik, Geographie and Geografie, E-Technik and ETechnik.
const key = (text) => text.toLowerCase().normalize("NFD")
  .replaceAll("ß", "ss")
  .replace(/[^\p{L}\p{N}]/gu, "")
  .replace(/([aou])e/g, "$1")
  .replaceAll("ph", "f")
  .replace(/(wissenschaft)en?$/, "$1");

// `names` has a list for each notation. A whole name ranks above the options' own texts.
// The beginning of a name counts only while nothing else is found, or "polit" would list half the subjects.
export function byEverydayName(names) {
  const keys = new Map(Object.entries(names).map(([notation, texts]) => [notation, texts.map(key)]));
  return (typed, options, ownScore) => {
    const wanted = key(typed), namesOf = (option) => keys.get(option.value) ?? [];
    const direct = (option) => ownScore(option) + (namesOf(option).includes(wanted) ? WHOLE_NAME : 0);
    if (wanted.length < SHORTEST_BEGINNING || options.some(direct)) return direct;
    return (option) => {
      const begun = namesOf(option).filter((name) => name.startsWith(wanted));
      return Math.max(0, ...begun.map((name) => wanted.length / name.length));
    };
  };
}
