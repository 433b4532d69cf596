import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

export function cup(): Grammar {
  return {
    scopeName: "source.cup",
    patterns: [
      ...tm.cComments,
      code.unnested(/\{:/, /:\}/, code.java),
      tm.match(/[\w$]+(?=\s*::=)/, SCOPE.definition),
      tm.match(/::=|[|;]/, SCOPE.operator),
      tm.match(/(?<=:)[\w$]+/, SCOPE.label),
      tm.groups(/\b(package|import)\b([^;]*)/, SCOPE.directive, SCOPE.type),
      tm.match(/%prec|\b(?:(?:non\s*)?terminal|precedence\s+\w+|(?:parser|action)\s+code|(?:init|scan|start)\s+with)\b/, SCOPE.directive),
      ...tm.symbols,
      code.load(code.java),
    ],
    injections: code.semanticValues(/\bRESULT\b/),
  };
}
