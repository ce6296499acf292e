export const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

const SYLLABLES = wordsOf(`
  ba be bo da de di do fa fe ga go ha ka ki ko la le li lo lu ma me mi mo na ne ni no pa pe ra re ri ro ru sa se si
  ta te ti tu va ve vi za bar del dor fen gan hal kin lan mar mor nel par ren sal sten tor van wick
`);

/** A made-up word of two or more syllables. Low numbers get short words. */
export function inventedWord(number: number): string {
  let word = "";
  for (let rest = number + SYLLABLES.length; rest > 0; rest = Math.floor(rest / SYLLABLES.length)) {
    word += SYLLABLES[rest % SYLLABLES.length];
  }
  return word;
}

export function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

const GIVEN_NAMES = wordsOf(`
  Ada Amir Ana Bo Carmen Chen Dara Elif Emil Farah Gus Hana Ines Ivan José Jun Kofi Lena Luc Maya Mei Nia Noor Olga
  Omar Priya Rafa Renée Sam Søren Tariq Uma Vera Wei Yuki Zoë Zuri
`);

/** A made-up name for each number. */
export function personName(number: number): string {
  const surname = inventedWord(Math.floor(number / GIVEN_NAMES.length) * 41 + ((number * 7) % GIVEN_NAMES.length));
  return `${GIVEN_NAMES[number % GIVEN_NAMES.length]} ${capitalised(surname)}`;
}
