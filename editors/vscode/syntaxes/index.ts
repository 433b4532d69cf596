import { happy, literateHappy } from "./happy";
import { lemon } from "./lemon";
import { menhir } from "./menhir";
import { textbook, view } from "./textbook";
import { grmtools, jison, racc, yacc } from "./yacc";

/** The build writes each to `dist/syntaxes/<scopeName>.json`. */
export const grammars = [
  yacc("source.yacc", { name: "c" }),
  yacc("source.yacc.cpp", { name: "cpp" }),
  yacc("source.yacc.go", { name: "go" }),
  yacc("source.yacc.java", { name: "java" }),
  grmtools(),
  jison(),
  racc(),
  lemon(),
  menhir(),
  happy(),
  literateHappy(),
  textbook(),
  view(),
];
