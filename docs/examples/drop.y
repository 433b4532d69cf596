/* COLUMN is both an optional word and a name, and the parser cannot tell in time which it sees. */

%token DROP COLUMN ID

%%

statement: DROP word name ;
word: %empty | COLUMN ;
name: ID | COLUMN ;
