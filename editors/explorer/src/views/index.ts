import type { Context, View } from "../context";
import type { ViewName } from "../host";
import { AutomatonView } from "./automaton";
import { conflictsView } from "./conflicts";
import { predictiveView } from "./predictive";
import { rulesView } from "./rules";
import { setsView } from "./sets";
import { StepperView } from "./stepper";
import { summaryView } from "./summary";
import { tableView } from "./table";
import { transformView } from "./transform";

/** In the order of their tabs. */
export const VIEWS: Readonly<Record<ViewName, { title: string; make(context: Context): View }>> = {
  summary: { title: "Summary", make: summaryView },
  conflicts: { title: "Conflicts", make: conflictsView },
  automaton: { title: "Automaton", make: (context) => new AutomatonView(context) },
  table: { title: "Table", make: tableView },
  sets: { title: "FIRST & FOLLOW", make: setsView },
  rules: { title: "Rules", make: rulesView },
  stepper: { title: "Stepper", make: (context) => new StepperView(context) },
  ll1: { title: "LL(1)", make: predictiveView },
  transform: { title: "Transform", make: transformView },
};

export const VIEW_NAMES = Object.keys(VIEWS).filter(isViewName);

export function isViewName(name: string): name is ViewName {
  return Object.hasOwn(VIEWS, name);
}
