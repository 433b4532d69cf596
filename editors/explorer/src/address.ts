// A report keeps its place in the address, so that Back works and a link can name a state.

import type { Choices } from "./context";
import { isViewName } from "./views";

const NUMBERS = ["state", "conflict"] as const;

export function choicesInAddress(): Partial<Choices> {
  const [view = "", query] = location.hash.slice(1).split("?");
  const parameters = new URLSearchParams(query);
  const choices: Partial<Choices> = { view: isViewName(view) ? view : "summary" };
  for (const key of NUMBERS) {
    const value = parameters.get(key) ?? "";
    if (/^\d+$/.test(value)) choices[key] = Number(value);
  }
  const input = parameters.get("input");
  return input === null ? choices : { ...choices, input };
}

/** Browsers refuse to change the address as often as a held key repeats. */
const PAUSE_MS = 300;
let pending: { timer: number; write: () => void } | undefined;

export function recordInAddress(choices: Choices): void {
  const address = `#${choices.view}${queryOf(choices)}`;
  clearTimeout(pending?.timer);
  if (choices.view !== choicesInAddress().view) {
    pending?.write();
    pending = undefined;
    history.pushState(null, "", address);
  } else {
    const write = () => history.replaceState(null, "", address);
    pending = { timer: window.setTimeout(write, PAUSE_MS), write };
  }
}

function queryOf({ view, state, conflict, input }: Choices): string {
  if (view === "automaton" || view === "table") return `?state=${state}`;
  if (view === "conflicts") return `?conflict=${conflict}`;
  return (view === "stepper" || view === "ll1") && input
    ? `?${new URLSearchParams({ input }).toString()}`
    : "";
}
