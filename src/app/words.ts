/** As in "1 message" and "1,067 messages". */
export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A type's name without its package. */
export const shortName = (name: string) => name.replace(/^(?:[a-z]\w*\.)+(?=[A-Z])/, "");

export const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);
