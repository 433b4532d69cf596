import * as code from "./code";
import { cup } from "./cup";
import { happy, literateHappy } from "./happy";
import { lalrpop } from "./lalrpop";
import { lemon } from "./lemon";
import { lex } from "./lex";
import { menhir } from "./menhir";
import { textbook, view } from "./textbook";
import { grmtools, jison, racc, yacc } from "./yacc";
import { yecc } from "./yecc";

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
  lex("source.lex", code.c),
  lex("source.lex.cpp", code.cpp),
  menhir(),
  happy(),
  literateHappy(),
  cup(),
  yecc(),
  lalrpop(),
  textbook(),
  view(),
];
