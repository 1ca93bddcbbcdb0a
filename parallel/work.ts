// Sets up the proof of a split run: afresh with its symmetry broken, or from a checkpoint, in which it is then kept.

import { FileError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { Checker } from "../checker/feed/checker.js";
import { logWriter } from "../checker/feed/log-writer.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { Refusal } from "../checker/kernel/index.js";
import { Stitcher } from "../checker/live/stitch.js";
import { allowsSr, breaksSymmetry } from "../solver/run/settings.js";
import { breakSymmetry } from "../solver/symmetry/breaker.js";
import type { Checkpoint } from "./checkpoint/folder.js";
import { inheritanceOf } from "./checkpoint/inheritance.js";
import { Replay } from "./checkpoint/replay.js";
import { restoreTree, saveTree } from "./checkpoint/saved-tree.js";
import type { Work } from "./cubes/coordinator.js";
import { GivenCubes } from "./cubes/given.js";
import { SplitEstimate } from "./cubes/split-estimate.js";
import { CubeTree } from "./cubes/tree.js";
import type { SplitSettings } from "./settings.js";
import { cubeConflictsOf } from "./settings.js";

/** A kill costs about this much work, beside what was waiting to be checked. */
const SAVE_MILLISECONDS = 100;
/** Each frame holds the whole tree, so a larger one is saved less often. */
const TREE_WORDS_PER_SAVE = 1 << 14;
/** Checking a larger journal again takes long enough to need a word beforehand. */
const LARGE_JOURNAL_BYTES = 1e9;

/** `isShared` says whether the checker has several kernels. */
export function* beginWork(
  formula: SealedFormula,
  checker: Checker,
  isShared: boolean,
  settings: SplitSettings,
): Task<Work> {
  const { proof, openCheckpoint: checkpoint, givenCubes } = settings;
  const allowsRat = settings.options.rat;
  const encode = proof && logWriter(proof, formula.clauseCount, settings.engine);
  let proofBytes = 0;
  function write(log: Int32Array): void {
    if (!encode) return;
    const bytes = encode(log);
    // This throws if another run has taken the checkpoint over, and so may be writing the same proof.
    checkpoint?.isHeld();
    proofBytes += bytes.length;
    proof.write(bytes);
  }
  function onAccepted(log: Int32Array): void {
    checkpoint?.journal.steps.append(log);
    write(log);
  }

  yield* checker.load();
  const replay = new Replay(formula, checker, allowsRat, allowsSr(settings.options, proof));
  const estimate = new SplitEstimate(cubeConflictsOf(settings));
  try {
    if (checkpoint) {
      const { folder, journal } = checkpoint;
      if (journal.size >= LARGE_JOURNAL_BYTES)
        settings.onNotice?.(`checking the ${(journal.size / 1e9).toFixed(1)} GB of steps in ${folder} again`);
      yield* replay.run(journal.frames());
    }
    // Lemmas spoil a symmetry, so only a run without any looks for one.
    const isFresh = replay.latestId === formula.clauseCount;
    const broken =
      isFresh && breaksSymmetry(settings.options, proof) ? yield* breakSymmetry(formula) : undefined;
    if (broken) yield* replay.run(broken.steps.map((steps) => ({ steps })));
    const extensionNames: number[] = [];
    const { latestId, extensions, isRefuted } = replay;
    const prefix = { latestId, extensions, isRefuted, inherited: extensionNames };
    const stitcher = new Stitcher(formula, checker, { allowsRat, isShared, onAccepted }, prefix);
    const tree = new CubeTree(stitcher, givenCubes && new GivenCubes(givenCubes, formula.maxVariable));
    let inherited: Int32Array | undefined;
    if ((replay.tree || broken) && !isRefuted) {
      const live = replay.live.toMap();
      const kept = replay.tree
        ? restoreTree(replay.tree, tree, estimate, (id) => live.get(id)?.literals)
        : new Set<number>();
      const inheritance = inheritanceOf(live, kept, formula.maxVariable);
      for (const name of inheritance.extensions) extensionNames.push(name);
      for (const id of inheritance.unused) stitcher.delete(id);
      inherited = inheritance.records;
    }
    function* resume(): Task<void> {
      if (checkpoint) {
        // The steps are read a second time, since the proof was not to be opened until the kernel had accepted them.
        for (const { steps } of proof ? checkpoint.journal.framesAgain() : []) yield write(steps);
        announce(checkpoint, isFresh ? 0 : latestId - formula.clauseCount, tree, settings);
      }
      if (broken && checkpoint?.isHeld()) checkpoint.record("sr");
      for (const steps of broken?.steps ?? []) yield onAccepted(steps);
      if (broken && checkpoint?.isHeld()) checkpoint.journal.commit(saveTree(tree, estimate));
    }
    const save = checkpoint
      ? saver(checkpoint, stitcher, () => saveTree(tree, estimate), settings)
      : () => {};
    return {
      formula,
      stitcher,
      tree,
      estimate,
      inherited,
      statistics: broken?.statistics,
      proofBytes: () => proofBytes,
      resume,
      save,
    };
  } catch (error) {
    if (!checkpoint || !(error instanceof Refusal)) throw error;
    throw new FileError(
      `will not use the checkpoint ${checkpoint.folder}, which the checker refuses: ${error.message}`,
    );
  }
}

function announce(
  { folder, journal, isHeld }: Checkpoint,
  lemmas: number,
  tree: CubeTree,
  { onNotice }: SplitSettings,
): void {
  const torn = isHeld() ? journal.dropTornEnd() : 0;
  if (torn > 0)
    onNotice?.(`dropped the last ${torn} bytes of the checkpoint ${folder}, whose writing was cut short`);
  const cubes = tree.closed > 0 ? `, ${tree.closed} cubes closed` : "";
  if (lemmas > 0) onNotice?.(`resuming from ${folder}: ${lemmas} lemmas checked again${cubes}`);
}

/** The tree is taken now, and written once the steps before it have been accepted. */
function saver(
  { folder, journal, isHeld, record }: Checkpoint,
  stitcher: Stitcher,
  treeWords: () => Int32Array,
  { onWarning }: SplitSettings,
): Work["save"] {
  let isLost = false;
  function commit(tree: Int32Array): void {
    if (!isLost && !isHeld()) {
      isLost = true;
      onWarning?.(`the checkpoint ${folder} has been removed, so this run saves no more`);
    }
    if (isLost) journal.steps.size = 0;
    else {
      if (stitcher.extensions > 0) record("rat");
      journal.commit(tree);
    }
  }
  let saved = { dueAt: performance.now() + SAVE_MILLISECONDS, latestId: stitcher.latestId };
  return (isLast) => {
    journal.flush();
    if (stitcher.latestId === saved.latestId || (!isLast && performance.now() < saved.dueAt)) return;
    const tree = treeWords();
    const pause = SAVE_MILLISECONDS * Math.max(1, tree.length / TREE_WORDS_PER_SAVE);
    saved = { dueAt: performance.now() + pause, latestId: stitcher.latestId };
    stitcher.submit("the coordinator", () => commit(tree));
  };
}
