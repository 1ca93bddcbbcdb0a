/* A small CDCL solver with minimization, shrinking and vivification, in which a flag plants a fault.
 * It shows where the calls of qedsat_trails.h go. It is slow, and trusts its input.
 *
 *   cc -Iinclude -o tiny-cdcl examples/tiny-cdcl.c
 *   ./tiny-cdcl [--fault=NAME] [--trails=FILE] FORMULA [DRAT]
 */
#include <stdlib.h>
#include <string.h>

#include "qedsat_trails.h"

enum { MAX_CONFLICTS = 2000, MAX_DEPTH = 3, RESTART_INTERVAL = 8 };
enum { UNSEEN, IN_CLAUSE, REMOVABLE, POISON };

typedef struct { int size, *literals; } Clause;
typedef struct { int value, level, reason, mark; double score; } Variable;

static const char *fault = "";
static FILE *proof;
static qedsat_log trails;
static Clause *clauses, learned;
static Variable *variables;
static int clause_count, variable_count, *trail, assigned, level;

static int has_fault(const char *name) { return !strcmp(fault, name); }
static Variable *variable_of(int literal) { return &variables[abs(literal)]; }
static int value_of(int literal) { return literal > 0 ? variables[literal].value : -variables[-literal].value; }

static void log_clause(Clause clause) {
  for (int i = 0; i < clause.size; i++) qedsat_literal(&trails, clause.literals[i]);
}

static void log_trail(void) {
  qedsat_trail(&trails);
  for (int i = 0; trails.file && i < assigned; i++) {
    Variable *variable = variable_of(trail[i]);
    if (variable->level == 0) qedsat_unit(&trails, trail[i]);
    else if (variable->reason < 0) qedsat_decision(&trails, trail[i]);
    else {
      qedsat_implied(&trails, trail[i]);
      log_clause(clauses[variable->reason]);
    }
  }
}

static void add_clause(Clause clause) {
  clauses = (Clause *)realloc(clauses, (clause_count + 1) * sizeof(Clause));
  clauses[clause_count].size = clause.size;
  clauses[clause_count].literals = (int *)calloc(clause.size + 1, sizeof(int));
  memcpy(clauses[clause_count++].literals, clause.literals, clause.size * sizeof(int));
}

static void add_lemma(Clause clause) {
  for (int i = 0; proof && i <= clause.size; i++) fprintf(proof, i < clause.size ? "%d " : "0\n", clause.literals[i]);
  add_clause(clause);
}

static void assign(int literal, int reason) {
  Variable *variable = variable_of(literal);
  variable->value = literal > 0 ? 1 : -1;
  variable->level = level += reason < 0;
  variable->reason = reason;
  trail[assigned++] = literal;
}

static void backtrack(int to) {
  while (assigned > 0 && variable_of(trail[assigned - 1])->level > to) variable_of(trail[--assigned])->value = 0;
  level = to;
}

/* Returns a falsified clause, or -1. */
static int propagate(void) {
  for (int before = -1; before < assigned;) {
    before = assigned;
    for (int index = 0; index < clause_count; index++) {
      int open = 0, unit = 0;
      for (int i = 0; open < 2 && i < clauses[index].size; i++) {
        int literal = clauses[index].literals[i];
        if (value_of(literal) > 0) open = 2;
        else if (value_of(literal) == 0 && literal != unit) open++, unit = literal;
      }
      if (open == 0) return index;
      if (open == 1) assign(unit, index);
    }
  }
  return -1;
}

static int is_redundant(int literal, int depth) {
  Variable *variable = variable_of(literal);
  if (variable->level == 0 || (depth > 0 && variable->mark == IN_CLAUSE) || variable->mark == REMOVABLE) return 1;
  if (variable->mark == POISON) return has_fault("poison");
  if (variable->reason < 0) return 0;
  if (depth > MAX_DEPTH) return has_fault("depth");
  Clause reason = clauses[variable->reason];
  int size = reason.size - (has_fault("long-reason") && reason.size > 3), result = 1;
  for (int i = 0; result && i < size; i++)
    if (reason.literals[i] != -literal) result = is_redundant(reason.literals[i], depth + 1);
  if (depth > 0) variable->mark = result ? REMOVABLE : POISON;
  return result;
}

/* Resolves the marked literals of a level until one is left, and returns it. It gives up and returns 0 at a lower
 * literal that is not redundant. On the conflict level, such a literal is marked instead. */
static int find_uip(int on_level, char *is_open) {
  int open = 0;
  for (int i = 0; i < assigned; i++) open += is_open[abs(trail[i])] && variable_of(trail[i])->level == on_level;
  for (int at = assigned - 1; open > 0; at--) {
    Variable *variable = variable_of(trail[at]);
    if (!is_open[abs(trail[at])] || variable->level != on_level) continue;
    if (open-- == 1) return -trail[at];
    Clause reason = clauses[variable->reason];
    for (int i = 0; i < reason.size; i++) {
      int literal = reason.literals[i], is_lower = variable_of(literal)->level < on_level;
      if (is_lower && on_level < level && !is_redundant(literal, 1) && !has_fault("shrink")) return 0;
      if (is_open[abs(literal)] || (is_lower && on_level < level)) continue;
      is_open[abs(literal)] = 1;
      open += !is_lower;
    }
  }
  return 0;
}

static void analyze(int conflict, int conflicts) {
  char *is_open = (char *)calloc(variable_count + 1, 1);
  for (int i = 0; i < clauses[conflict].size; i++) is_open[abs(clauses[conflict].literals[i])] = 1;
  int uip = find_uip(level, is_open);
  for (int index = 1; index <= variable_count; index++) {
    Variable *variable = &variables[index];
    if (is_open[index]) variable->score = (variable->score + conflicts) / 2;
    if (is_open[index] && variable->level > 0 && variable->level < level) variable->mark = IN_CLAUSE;
    else if (variable->mark != REMOVABLE || !has_fault("stale-mark")) variable->mark = UNSEEN;
  }

  /* The trail is logged while it and its reasons are as the conflict found them. */
  log_trail();
  qedsat_conflict(&trails);
  log_clause(clauses[conflict]);

  learned.size = 0;
  for (int lower = 1; lower < level; lower++) {
    for (int index = 1; index <= variable_count; index++) is_open[index] = variables[index].mark == IN_CLAUSE;
    int shrunk = find_uip(lower, is_open);
    if (shrunk) learned.literals[learned.size++] = shrunk;
    for (int i = 0; !shrunk && i < assigned; i++) {
      Variable *variable = variable_of(trail[i]);
      if (variable->level == lower && variable->mark == IN_CLAUSE && !is_redundant(-trail[i], 0))
        learned.literals[learned.size++] = -trail[i];
    }
  }
  learned.literals[learned.size++] = uip;

  qedsat_learned(&trails);
  log_clause(learned);
  qedsat_end(&trails);

  add_lemma(learned);
  backtrack(learned.size > 1 ? variable_of(learned.literals[learned.size - 2])->level : 0);
  free(is_open);
}

/* Falsifies the literals of the last clause in turn, and drops those that are false already. */
static void vivify(void) {
  Clause candidate = clauses[--clause_count];
  learned.size = 0;
  for (int i = 0; i < candidate.size; i++) {
    int literal = candidate.literals[i], value = value_of(literal);
    if (value < 0) continue;
    if (value == 0 || !has_fault("vivify")) learned.literals[learned.size++] = literal;
    if (value > 0) break;
    assign(-literal, -1);
    if (propagate() >= 0) break;
  }
  backtrack(0);
  clause_count++;
  if (learned.size == candidate.size) return;

  qedsat_clauses(&trails);
  for (int index = 0; trails.file && index < clause_count; index++) {
    qedsat_clause(&trails);
    log_clause(clauses[index]);
  }
  qedsat_candidate(&trails);
  log_clause(candidate);
  qedsat_vivified(&trails);
  log_clause(learned);
  qedsat_end(&trails);

  add_lemma(learned);
}

static int solve(void) {
  for (int conflicts = 0, wants_vivify = 0; conflicts < MAX_CONFLICTS;) {
    int conflict = propagate(), best = 0;
    if (conflict >= 0 && level == 0) {
      learned.size = 0;
      add_lemma(learned);
      return 20;
    }
    if (conflict >= 0) {
      analyze(conflict, ++conflicts);
      wants_vivify = conflicts % RESTART_INTERVAL == 1;
      if (wants_vivify) backtrack(0);
    } else if (wants_vivify) {
      wants_vivify = 0;
      vivify();
    } else {
      for (int index = 1; index <= variable_count; index++)
        if (!variables[index].value && (!best || variables[index].score > variables[best].score)) best = index;
      if (!best) return 10;
      assign(-best, -1);
    }
  }
  return 0;
}

int main(int count, char **words) {
  FILE *formula = NULL;
  for (int i = 1; i < count; i++) {
    int is_open = 1;
    if (!strncmp(words[i], "--fault=", 8)) fault = words[i] + 8;
    else if (!strncmp(words[i], "--trails=", 9)) is_open = qedsat_open(&trails, words[i] + 9);
    else if (!formula) is_open = (formula = fopen(words[i], "r")) != NULL;
    else is_open = (proof = fopen(words[i], "w")) != NULL;
    if (!is_open) return perror(words[i]), 1;
  }
  if (!formula || fscanf(formula, "p cnf %d %*d", &variable_count) != 1)
    return fputs("give a formula that begins with its header\n", stderr), 1;
  variables = (Variable *)calloc(variable_count + 1, sizeof(Variable));
  trail = (int *)calloc(variable_count + 1, sizeof(int));
  learned.literals = (int *)calloc(2 * variable_count + 1, sizeof(int));
  for (int literal; fscanf(formula, "%d", &literal) == 1;) {
    int is_new = literal != 0;
    for (int i = 0; i < learned.size; i++) is_new &= learned.literals[i] != literal;
    if (is_new) learned.literals[learned.size++] = literal;
    if (literal == 0) add_clause(learned), learned.size = 0;
  }

  int status = solve();
  puts(status == 10 ? "s SATISFIABLE" : status == 20 ? "s UNSATISFIABLE" : "s UNKNOWN");
  for (int i = 0; status == 10 && i <= assigned; i++) printf("v %d\n", i < assigned ? trail[i] : 0);
  return (!proof || fclose(proof) == 0) && qedsat_close(&trails) ? status : 1;
}
