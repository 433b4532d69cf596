# pre-commit reads this file only here. The hooks run the grammar-lsp that is on PATH.
- id: grammar-lsp-check
  name: check grammars
  description: Fails on errors, and on conflicts that no %expect covers
  entry: grammar-lsp check
  language: system
  files: \.(y|yacc|yy|ypp|yxx|y\+\+|lemon|mly|ry|racc|jison|cup|yrl|lalrpop|[eg]?bnf)$
- id: grammar-lsp-fmt
  name: format grammars
  description: Formats grammars in place
  entry: grammar-lsp fmt
  language: system
  files: \.(y|yacc|yy|ypp|yxx|y\+\+|bnf)$
