import * as code from "./code";
import { happy, literateHappy } from "./happy";
import { lemon } from "./lemon";
import { menhir } from "./menhir";
import { textbook, view } from "./textbook";
import { grmtools, jison, racc, yacc } from "./yacc";

/** The build writes each to `dist/syntaxes/<scopeName>.json`. */
export const grammars = [
  yacc("source.yacc", code.c),
  yacc("source.yacc.cpp", code.cpp),
  yacc("source.yacc.go", code.go),
  yacc("source.yacc.java", code.java),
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
