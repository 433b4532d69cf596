/* Parses each argument, in which a letter is a token, and prints a line for it. */

#include <assert.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static const char *input;
static int next, position, ticks;
static jmp_buf done;

static void finish(const char *ending) { puts(ending); longjmp(done, 1); }
static void tick(void) { if (++ticks > 3000) finish("loop"); }
static void reduced(int rule) { printf("%d ", rule); tick(); }
static void failed(void) { printf("!%d ", position); tick(); }

static int yylex(void) {
  tick();
  position = next;
  return input[next] ? input[next++] : 0;
}

#ifdef LEMON
void *ParseAlloc(void *(*)(size_t));
void Parse(void *, int, void *);

static void parse(void) {
  void *parser = ParseAlloc(malloc);
  for (int letter; (letter = yylex());) Parse(parser, letter - 'A' + 1, NULL);
  Parse(parser, 0, NULL);
  finish("abort");
}
#else
int yyparse(void);
static void yyerror(const char *message) { failed(); }
static void parse(void) { finish(yyparse() ? "abort" : "accept"); }
#endif

int main(int count, char **arguments) {
  for (volatile int index = 1; index < count; index++) {
    input = arguments[index];
    next = position = ticks = 0;
    if (!setjmp(done)) parse();
  }
}
