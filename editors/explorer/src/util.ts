/** The element at an index that is known to be in range. */
export function at<T>(all: ArrayLike<T>, index: number): T {
  const found = all[index];
  if (found === undefined) throw new RangeError(`no element ${index} among ${all.length}`);
  return found;
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, index) => start + index);
}

export function pairs(flat: readonly number[]): [number, number][] {
  return range(0, flat.length / 2).map((index) => [at(flat, 2 * index), at(flat, 2 * index + 1)]);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Unlike `Math.max(...values)`, it takes any number of values. */
export function largest(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}

export function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** The groups keep the order of their first members. */
export function groupBy<T, K>(all: readonly T[], key: (member: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const member of all) remember(groups, key(member), () => []).push(member);
  return groups;
}

export function remember<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

export function figure(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function shorten(text: string, length: number): string {
  const characters = Array.from(text);
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
