/* Writes trail logs for `qedsat explain`: one line of JSON for each conflict or vivified clause.
 * C99 or C++, with no allocation and no state but this struct. Literals are as in DIMACS. MIT licence.
 *
 * A line is a sequence of the calls below. Each call that opens a clause is followed by one qedsat_literal for each
 * of its literals.
 *
 *   conflict:      qedsat_trail, then its entries in order: qedsat_unit, qedsat_decision or qedsat_implied;
 *                  qedsat_conflict or qedsat_deduced; qedsat_learned; qedsat_end
 *   vivification:  qedsat_clauses, then qedsat_clause for each clause in force;
 *                  qedsat_candidate; qedsat_vivified; qedsat_end
 *
 * An analysis or a vivification may return early, once the clause that was opened last has all its literals.
 * The line is then ended by the next, or by qedsat_close, and is judged only if it has its result.
 * While `file` is null every call does nothing, so a zeroed struct means that logging is off.
 */
#ifndef QEDSAT_TRAILS_H
#define QEDSAT_TRAILS_H

#include <stdio.h>

typedef struct {
  FILE *file;
  const char *item_end; /* what closes the entry or clause under way in a list, or null before its first */
  const char *key_end;  /* what closes the value under way, or null between lines */
  int has_literal;
} qedsat_log;

/* Returns 0 if the file cannot be written. For a pipe, set `file` of a zeroed struct instead. */
static inline int qedsat_open(qedsat_log *log, const char *path) {
  log->file = fopen(path, "w");
  log->item_end = log->key_end = NULL;
  log->has_literal = 0;
  return log->file != NULL;
}

/* Ends the line, and flushes it, so that it survives a crash. */
static inline void qedsat_end(qedsat_log *log) {
  if (!log->file || !log->key_end) return;
  fprintf(log->file, "%s]}\n", log->item_end ? log->item_end : "");
  fflush(log->file);
  log->item_end = log->key_end = NULL;
}

/* Returns 0 if any write has failed. */
static inline int qedsat_close(qedsat_log *log) {
  if (!log->file) return 1;
  qedsat_end(log);
  int failed = ferror(log->file);
  failed |= fclose(log->file);
  log->file = NULL;
  return !failed;
}

static inline void qedsat_internal_key(qedsat_log *log, const char *key) {
  if (!log->file) return;
  fprintf(log->file, "%s%s\"%s\":[", log->item_end ? log->item_end : "", log->key_end ? log->key_end : "{", key);
  log->item_end = NULL;
  log->key_end = "],";
  log->has_literal = 0;
}

static inline void qedsat_internal_item(qedsat_log *log, const char *end) {
  if (log->item_end) fprintf(log->file, "%s,", log->item_end);
  log->item_end = end;
  log->has_literal = 0;
}

/* Adds a literal to the clause that was opened last. */
static inline void qedsat_literal(qedsat_log *log, int literal) {
  if (!log->file) return;
  fprintf(log->file, log->has_literal ? ",%d" : "%d", literal);
  log->has_literal = 1;
}

/* Begins the line of a conflict. */
static inline void qedsat_trail(qedsat_log *log) {
  qedsat_end(log);
  qedsat_internal_key(log, "trail");
}

static inline void qedsat_decision(qedsat_log *log, int literal) {
  if (!log->file) return;
  qedsat_internal_item(log, "}");
  fprintf(log->file, "{\"literal\":%d", literal);
}

/* Opens the literal's reason, which must also hold the literal itself. */
static inline void qedsat_implied(qedsat_log *log, int literal) {
  if (!log->file) return;
  qedsat_internal_item(log, "]}");
  fprintf(log->file, "{\"literal\":%d,\"reason\":[", literal);
}

/* A literal of the root level, whatever made it true. */
static inline void qedsat_unit(qedsat_log *log, int literal) {
  qedsat_implied(log, literal);
  qedsat_literal(log, literal);
}

/* Opens the falsified clause. */
static inline void qedsat_conflict(qedsat_log *log) { qedsat_internal_key(log, "conflict"); }

/* In place of the conflict: opens the first-UIP clause, before it is minimized. */
static inline void qedsat_deduced(qedsat_log *log) { qedsat_internal_key(log, "clause"); }

/* Opens the clause that minimization and shrinking have left. */
static inline void qedsat_learned(qedsat_log *log) { qedsat_internal_key(log, "learned"); }

/* Begins the line of a vivification. */
static inline void qedsat_clauses(qedsat_log *log) {
  qedsat_end(log);
  qedsat_internal_key(log, "clauses");
}

/* Opens a clause in force. Units of the root level count too. */
static inline void qedsat_clause(qedsat_log *log) {
  if (!log->file) return;
  qedsat_internal_item(log, "]");
  fputc('[', log->file);
}

/* Opens the clause that is vivified, in the order in which its literals are tried. */
static inline void qedsat_candidate(qedsat_log *log) { qedsat_internal_key(log, "clause"); }

/* Opens what vivification has made of it. */
static inline void qedsat_vivified(qedsat_log *log) { qedsat_internal_key(log, "vivified"); }

#endif
