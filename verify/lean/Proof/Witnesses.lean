import Proof.Lemmas

/-! How the proof checker justifies a lemma by its witness. -/

open JS

namespace Kernel.ProofChecker

variable {checker : ProofChecker} {steps : Words} {codes slot start stop hints groups last : Int}

abbrev image (checker : ProofChecker) : Int → Int := imageOf checker.witness'.shifts

abbrev Harms (checker : ProofChecker) (code : Int) : Prop :=
  checker.witness'.shifts.get code ≠ 0 ∧ code + checker.witness'.shifts.get code ≠ 0

/-- The lemma's codes lie in this range of the steps. -/
structure IsLemma (steps : Words) (start stop codes : Int) : Prop where
  range : 0 ≤ start ∧ stop ≤ steps.length
  proper : ∀ code, steps.Has start stop code → 0 < code ∧ code < codes

/-- The lemma, or else the clause at that slot, has an image that follows. -/
def Follows (clauses : Clauses) (lemma : Int → Prop) (image : Int → Int) (slot other : Int) : Prop :=
  clauses.ImplyImage lemma image (if other = slot then lemma else clauses.Has other)

theorem stored_isLemma {words : Words} (layout : IsLaidOut words codes) (isLive : words.get slot < 0) :
    IsLemma words (slot + 1) (slot - words.get slot) codes := by
  have := layout.whole slot isLive
  have := words.get_range slot
  refine ⟨by omega, ?_⟩
  rintro _ ⟨index, _, high, rfl⟩
  exact ⟨layout.positive slot index (by omega) high, layout.bounded index⟩

theorem stored_hasTrueImage {words : Words} {indices : Int → Bool} {image : Int → Int}
    (h : HasTrueImage indices image (words.Has (slot + 1) (slot - words.get slot))) :
    HasTrueImage indices image ((clausesIn words).Has slot) :=
  h.imp fun _ ⟨has, proper, holds⟩ => ⟨⟨by omega, has⟩, proper, holds⟩

theorem gatherChanged_spec (valid : checker.IsValid codes) (loaded : checker.witness'.IsLoaded codes) :
    Ensures checker.gatherChanged' fun (after, isDone) =>
      ∃ occurrences', after = { checker with occurrences' } ∧ occurrences'.IsValid codes checker.clauses.Has ∧
        occurrences'.Gathers checker.occurrences' ∧
        (isDone = true → ∀ code, checker.witness'.changed.Has 0 checker.witness'.size code → checker.Harms code →
          ∀ slot, checker.clauses.Has slot code → occurrences'.gathered.Has 0 occurrences'.count slot) := by
  have ⟨_, _⟩ := valid.forSr.1.size
  have := loaded.maps.sized
  have := valid.assignment.sized
  unfold gatherChanged'
  run
  refine Ensures.loop (fun next after => ∃ occurrences', after = { checker with occurrences' } ∧
    occurrences'.IsValid codes checker.clauses.Has ∧ occurrences'.Gathers checker.occurrences' ∧
    ∀ code, checker.witness'.changed.Has 0 next code → checker.Harms code →
      ∀ slot, checker.clauses.Has slot code → occurrences'.gathered.Has 0 occurrences'.count slot)
    ⟨_, rfl, valid.forSr.2, .refl _, by rintro _ ⟨_, _⟩; omega⟩ ?_ ?_
  · rintro next _ low high ⟨state, rfl, isValid, gathers, found⟩
    have isCode := loaded.proper _ ⟨next, low, high, rfl⟩
    simp only [Int.cast_ofNat_Int, Words.has_succ _ low]
    run
    iterate 2 exact ⟨_, rfl, isValid, gathers, fun code has harms => found code (has.resolve_right (by rintro rfl; omega)) harms⟩
    call Occurrences.gatherHolders_spec isValid valid.store.layout isCode with ⟨_, _⟩ ⟨isValid, more, holders⟩
    run
    · refine ⟨_, rfl, isValid, more.trans gathers, fun code has moved slot holds => ?_⟩
      exact has.elim (fun has => more.keeps (found code has moved slot holds)) fun same => holders ‹_› slot (same ▸ holds)
    · exact ⟨_, rfl, isValid, more.trans gathers, by simp⟩
  · rintro next _ _ _ _ ⟨state, rfl, isValid, gathers, found⟩
    exact .pure ⟨_, rfl, isValid, gathers, fun _ => (show next = checker.witness'.size by omega) ▸ found⟩

/-- Only the occurrences and the place of a fault have changed. -/
def HasLooked (after before : ProofChecker) (codes : Int) : Prop :=
  ∃ occurrences' faultAt faultCount, after = { before with occurrences', faultAt, faultCount } ∧
    occurrences'.IsValid codes before.clauses.Has

theorem checkUngrouped_spec {lemma : Int → Prop} (valid : checker.IsValid codes) (loaded : checker.witness'.IsLoaded codes)
    (assumes : Assumes checker.clauses lemma checker.assignment'.falseUntil' checker.assignment'.now') :
    Ensures (checker.checkUngrouped' last) fun (after, outcome) =>
      after.HasLooked checker codes ∧ (outcome = 0 ∨ 1 < outcome) ∧ (outcome = 0 → ∀ slot, checker.clauses.IsLive slot →
        checker.occurrences'.gathered.Has 0 checker.occurrences'.count slot ∨
        checker.clauses.ImplyImage lemma checker.image (checker.clauses.Has slot)) := by
  have := valid.forSr.2.count
  simp only [checkUngrouped', refuse', Option.bind_some]
  call gatherChanged_spec valid loaded with ⟨_, _⟩ ⟨state, rfl, isValid, ⟨_, stays⟩, found⟩
  have := isValid.count
  refine .branch (fun isDone => ?_) fun _ => .pure ⟨⟨_, _, _, rfl, isValid⟩, by omega, by omega⟩
  refine Ensures.loop (fun next after => after = { checker with occurrences' := state } ∧
    ∀ slot, state.gathered.Has checker.occurrences'.count next slot → checker.clauses.IsLive slot →
      checker.clauses.ImplyImage lemma checker.image (checker.clauses.Has slot)) ⟨rfl, by rintro _ ⟨_, _⟩; omega⟩ ?_ ?_
  · rintro next _ low _ ⟨rfl, follow⟩
    simp only [Int.cast_ofNat_Int, Words.has_succ _ low]
    run
    call ClauseStore.isLive_spec with _ rfl
    simp only [decide_eq_true_eq]
    refine .branch (fun isLive => ?_) fun dead => .pure ⟨rfl, fun slot has live => follow slot (has.resolve_right fun same => dead (same ▸ live)) live⟩
    have ⟨range, proper⟩ := stored_isLemma valid.store.layout isLive
    run
    call Assignment.holdsImage_spec valid.assignment loaded.maps range proper with ⟨_, _⟩ ⟨rfl, holds⟩
    run
    · refine ⟨trivial, fun slot has live => has.elim (follow slot · live) fun same indices model isFalse => ?_⟩
      exact same ▸ stored_hasTrueImage (holds ‹_› indices (assumes indices model isFalse))
    · exact ⟨⟨_, _, _, rfl, isValid⟩, by omega, by omega⟩
  rintro next _ _ _ _ ⟨rfl, follow⟩
  refine .pure ⟨⟨_, _, _, rfl, isValid⟩, .inl rfl, fun _ slot isLive => ?_⟩
  by_cases isGathered : state.gathered.Has 0 state.count slot
  · obtain ⟨index, low, _, eq⟩ := isGathered
    by_cases early : index < checker.occurrences'.count
    · exact .inl ⟨index, low, early, stays index early ▸ eq⟩
    · exact .inr (follow slot ⟨index, by omega, by omega, eq⟩ isLive)
  -- The model's true literal in this clause either stays as it is, or becomes the constant true.
  refine .inr fun indices model _ => (model slot isLive).imp fun code ⟨has, holds⟩ => ?_
  have := (Occurrences.has_proper valid.store.layout has).1
  refine ⟨has, this, Classical.or_iff_not_imp_left.2 fun harmed => ?_⟩
  have unmoved : checker.witness'.shifts.get code = 0 :=
    Classical.byContradiction fun moved => isGathered (found isDone code (valid.forSr.1.listed code moved) ⟨moved, harmed⟩ slot has)
  simpa [image, imageOf, unmoved] using ⟨this, holds⟩

theorem checkCoverage_spec (valid : checker.IsValid codes) (loaded : checker.witness'.IsLoaded codes)
    (isLemma : IsLemma steps start stop codes) (range : 0 ≤ groups ∧ last ≤ steps.length) (isEmpty : checker.occurrences'.count = 0)
    (isDead : ¬checker.clauses.IsLive slot)
    (assumes : Assumes checker.clauses (steps.Has start stop) checker.assignment'.falseUntil' checker.assignment'.now') :
    Ensures (checker.checkCoverage' slot steps start stop groups last) fun (after, outcome) =>
      after.HasLooked checker codes ∧ (outcome = 0 ∨ 1 < outcome) ∧ (outcome = 0 → ∀ other, other = slot ∨ checker.clauses.IsLive other →
        (0 ≤ other ∧ steps.Has groups last (-1 - other)) ∨ Follows checker.clauses (steps.Has start stop) checker.image slot other) := by
  simp only [checkCoverage', refuse', Option.bind_some]
  refine Ensures.loop (fun _ after => ∃ occurrences', after = { checker with occurrences' } ∧ occurrences'.IsValid codes checker.clauses.Has ∧
    ∀ other, occurrences'.gathered.Has 0 occurrences'.count other → 0 ≤ other ∧ steps.Has groups last (-1 - other))
    ⟨_, rfl, valid.forSr.2, by rintro _ ⟨_, _⟩; omega⟩ ?_ ?_
  · rintro next _ low high ⟨state, rfl, isValid, listed⟩
    run
    rotate_left
    · exact ⟨_, rfl, isValid, listed⟩
    rw [not_eq ‹_›]
    call Occurrences.gather_spec isValid.count (by omega) with ⟨_, _⟩ ⟨⟨_, _, _, rfl⟩, count, _, _, only⟩
    run
    · exact ⟨_, rfl, ⟨count, isValid.kept⟩, fun other has => (only other has).elim (listed other) fun _ => ⟨by omega, next, low, high, by omega⟩⟩
    · exact ⟨⟨_, _, _, rfl, count, isValid.kept⟩, by omega, by omega⟩
  rintro _ _ _ _ _ ⟨state, rfl, isValid, listed⟩
  have finish (own : (0 ≤ slot ∧ steps.Has groups last (-1 - slot)) ∨ checker.clauses.ImplyImage (steps.Has start stop) checker.image (steps.Has start stop)) :
      Ensures (checkUngrouped' { checker with occurrences' := state } last) fun (after, outcome) =>
        after.HasLooked checker codes ∧ (outcome = 0 ∨ 1 < outcome) ∧ (outcome = 0 → ∀ other, other = slot ∨ checker.clauses.IsLive other →
          (0 ≤ other ∧ steps.Has groups last (-1 - other)) ∨ Follows checker.clauses (steps.Has start stop) checker.image slot other) := by
    refine (checkUngrouped_spec (checker := { checker with occurrences' := state })
      ⟨valid.store, valid.assignment, valid.sized, valid.forSr.1, isValid⟩ loaded assumes).weaken ?_
    rintro ⟨_, _⟩ _ ⟨looked, kind, covered⟩
    refine ⟨looked, kind, ?_⟩
    rintro accepted other (rfl | isLive)
    · rwa [Follows, if_pos rfl]
    · rw [Follows, if_neg fun same : other = slot => isDead (same ▸ isLive)]
      exact (covered accepted other isLive).imp_left (listed other)
  call Occurrences.isGathered_spec isValid.count.2.1 with ⟨_, _⟩ ⟨rfl, isIn⟩
  run
  · exact .call (finish (.inl (listed slot (isIn ‹_›)))) fun _ holds => .pure holds
  call Assignment.holdsImage_spec valid.assignment loaded.maps isLemma.range isLemma.proper with ⟨_, _⟩ ⟨rfl, holds⟩
  run
  · exact .call (finish (.inr fun indices model isFalse => holds ‹_› indices (assumes indices model isFalse))) fun _ holds => .pure holds
  · exact ⟨⟨_, _, _, rfl, isValid⟩, by omega, by omega⟩

theorem falsifyImageOf_spec {other : Int} (layout : IsLaidOut checker.store'.words codes) (valid : checker.assignment'.IsValid codes)
    (maps : IsWitness checker.witness'.shifts codes) (isLemma : IsLemma steps start stop codes)
    (hasTime : checker.assignment'.now' < checker.assignment'.stepEnd') (isLive : other ≠ slot → checker.clauses.IsLive other) :
    Ensures (checker.falsifyImageOf' other slot steps start stop) fun (after, canBeFalse) =>
      ∃ assignment', after = { checker with assignment' } ∧ assignment'.Refutes checker.assignment' codes checker.witness'.shifts
        (if other = slot then steps.Has start stop else checker.clauses.Has other) canBeFalse := by
  unfold falsifyImageOf'
  refine .branch (fun same => ?_) fun differs => ?_
  · call Assignment.falsifyImage_spec valid maps hasTime isLemma.range isLemma.proper with ⟨_, canBeFalse⟩ refutes
    cases canBeFalse <;> exact .pure ⟨_, rfl, by rwa [if_pos same]⟩
  have isLive : checker.store'.words.get other < 0 := isLive differs
  have ⟨range, proper⟩ := stored_isLemma layout isLive
  run
  call Assignment.falsifyImage_spec valid maps hasTime range proper with ⟨_, canBeFalse⟩ ⟨valid, times, follows, agrees⟩
  rw [if_neg differs]
  cases canBeFalse <;>
    exact .pure ⟨_, rfl, valid, times, follows, fun indices before none => agrees indices before (none ∘ stored_hasTrueImage)⟩

/-- What the check of the groups knows before the hint at `next`. -/
structure HasRefuted (checker : ProofChecker) (state : Assignment) (codes : Int) (lemma : Int → Prop) (slot : Int)
    (steps : Words) (groups next last : Int) : Prop where
  valid : state.IsValid codes
  sameLemma : state.clause = checker.assignment'.clause ∧ state.size = checker.assignment'.size
  hasTime : state.now' + (last - next) ≤ state.stepEnd'
  assumes : Assumes checker.clauses lemma state.falseUntil' (state.now' + 1)
  refuted : ∀ other, 0 ≤ other → steps.Has groups next (-1 - other) → Follows checker.clauses lemma checker.image slot other

theorem HasRefuted.advance {state after : Assignment} {lemma : Int → Prop} {next : Int}
    (h : HasRefuted checker state codes lemma slot steps groups next last) (low : groups ≤ next)
    (valid : after.IsValid codes) (now : after.now' = state.now' + 1) (follows : after.Follows state (state.now' + 1))
    (refuted : ∀ indices, checker.clauses.AreTrue indices → Agrees indices state.falseUntil' (state.now' + 1) →
      ¬¬HasTrueImage indices checker.image (if -1 - steps.get next = slot then lemma else checker.clauses.Has (-1 - steps.get next))) :
    HasRefuted checker after codes lemma slot steps groups (next + 1) last := by
  have ⟨_, ⟨sameClause, _⟩, _, assumes, earlier⟩ := h
  have ⟨⟨_, clause, _⟩, assumed⟩ := follows
  refine ⟨valid, ⟨clause.trans sameClause, by omega⟩, by omega, fun indices model isFalse code proper _ => ?_, fun other isSlot listed => ?_⟩
  · exact assumes indices model isFalse code proper (by have := assumed code; omega)
  obtain listed | _ := (steps.has_succ low _).1 listed
  · exact earlier other isSlot listed
  obtain rfl : other = -1 - steps.get next := by omega
  exact fun indices model isFalse => Classical.not_not.1 (refuted indices model (assumes indices model isFalse))

theorem checkGroups_spec (valid : checker.IsValid codes) (maps : IsWitness checker.witness'.shifts codes)
    (isLemma : IsLemma steps start stop codes) (range : 0 ≤ groups ∧ groups ≤ last ∧ last ≤ steps.length)
    (hasTime : checker.assignment'.now' + (last - groups) ≤ checker.assignment'.stepEnd')
    (assumes : Assumes checker.clauses (steps.Has start stop) checker.assignment'.falseUntil' checker.assignment'.now') :
    Ensures (checker.checkGroups' slot steps start stop groups last) fun (after, outcome) =>
      ∃ assignment' faultAt faultCount, after = { checker with assignment', faultAt, faultCount } ∧ assignment'.IsValid codes ∧
        (assignment'.clause = checker.assignment'.clause ∧ assignment'.size = checker.assignment'.size) ∧ (outcome = 0 ∨ 1 < outcome) ∧
        (outcome = 0 → ∀ other, 0 ≤ other → steps.Has groups last (-1 - other) →
          Follows checker.clauses (steps.Has start stop) checker.image slot other) := by
  have := steps.length_range
  simp only [checkGroups', refuse', Option.bind_some]
  refine Ensures.loop (fun next after => ∃ assignment', after = { checker with assignment' } ∧
    HasRefuted checker assignment' codes (steps.Has start stop) slot steps groups next last)
    ⟨_, rfl, valid.assignment, ⟨rfl, rfl⟩, hasTime, fun indices model isFalse code proper _ => assumes indices model isFalse code proper (by omega),
      by rintro _ _ ⟨_, _⟩; omega⟩ ?_ ?_
  rotate_left
  · rintro next _ _ _ _ ⟨state, rfl, known⟩
    exact .pure ⟨_, _, _, rfl, known.valid, known.sameLemma, .inl rfl, fun _ => (show next = last by omega) ▸ known.refuted⟩
  rintro next _ low _ ⟨state, rfl, known⟩
  have := known.hasTime
  have ⟨sameClause, _⟩ := known.sameLemma
  refine .read (by omega) fun _ => .branch (fun _ => .pure ?_) fun _ => .read (by omega) fun isHint => ?_
  · refine ⟨_, rfl, known.valid, known.sameLemma, by omega, known.assumes, fun other isSlot listed => ?_⟩
    exact known.refuted other isSlot (((steps.has_succ low _).1 listed).resolve_right (by omega))
  rw [not_eq isHint]
  refine .branch (fun _ => ?stored) fun _ => ?own
  case' stored =>
    call ClauseStore.isLive_spec with _ rfl
    refine .branch (fun isLive => ?_) fun _ => .pure ⟨_, _, _, rfl, known.valid, known.sameLemma, by omega, by omega⟩
    have isLive (_ : -1 - steps.get next ≠ slot) : checker.clauses.IsLive (-1 - steps.get next) :=
      show checker.store'.words.get _ < 0 from of_decide_eq_true isLive
  case' own => have isLive (_ : -1 - steps.get next ≠ slot) : checker.clauses.IsLive (-1 - steps.get next) := by omega
  all_goals
    call falsifyImageOf_spec (checker := { checker with assignment' := state }) valid.store.layout known.valid maps isLemma (by dsimp only; omega) isLive
      with ⟨_, _⟩ ⟨begun, rfl, isValid, ⟨now, _⟩, follows, agrees⟩
    refine .branch (fun _ => ?_) fun cannot => .pure
      ⟨_, rfl, known.advance low isValid now follows fun indices _ before none => cannot (agrees indices before none).1⟩
    run
    call Assignment.propagate_spec isValid valid.store.layout (by omega) with ⟨after, stopped⟩ ⟨isValid, _, ⟨⟨_, laterClause, _⟩, later⟩, _, sound⟩
    have ⟨⟨_, earlierClause, _⟩, earlier⟩ := follows
    run
    · call refuseHints_spec (by omega) (by omega) with ⟨_, _⟩ ⟨isRefusal, _, _, rfl⟩
      exact .pure ⟨_, _, _, rfl, isValid, ⟨by rw [laterClause, earlierClause, sameClause], by omega⟩, by omega, by omega⟩
    · refine ⟨_, rfl, known.advance low isValid (by omega) ⟨⟨by omega, by rw [laterClause, earlierClause], by omega⟩, fun code => ?_⟩
        fun indices model before none => (sound indices model (now ▸ (agrees indices before none).2)).1 (by omega)⟩
      have := later code
      have := earlier code
      omega

theorem markPivots_spec (valid : checker.IsValid codes) (loaded : checker.witness'.IsLoaded codes) :
    Ensures checker.markPivots' fun (after, _) =>
      ∃ names', after = { checker with names' } ∧ 2 * names'.variables'.length = codes ∧
        (∀ values, Reaches values checker.names checker.clauses → Reaches values names'.variables' checker.clauses) ∧
        ∀ code, checker.witness'.changed.Has 0 checker.witness'.size code → names'.variables'.get (code / 2) = -1 := by
  have ⟨_, _⟩ := valid.forSr.1.size
  unfold markPivots'
  run
  refine Ensures.loop (fun next after => ∃ names', after = { checker with names' } ∧ 2 * names'.variables'.length = codes ∧
    (∀ values, Reaches values checker.names checker.clauses → Reaches values names'.variables' checker.clauses) ∧
    ∀ code, checker.witness'.changed.Has 0 next code → names'.variables'.get (code / 2) = -1)
    ⟨_, rfl, valid.sized, fun _ => id, by rintro _ ⟨_, _⟩; omega⟩ ?_ ?_
  · rintro next _ low high ⟨_, rfl, _, reaches, earlier⟩
    have := loaded.proper _ ⟨next, low, high, rfl⟩
    run
    call VariableNames.markPivot_spec ‹_› (by omega) with ⟨_, _⟩ ⟨_, marked⟩
    refine .pure ⟨_, rfl, by omega, fun values before => (reaches values before).markPivot marked, fun code has => ?_⟩
    rw [marked]
    obtain has | rfl := (Words.has_succ _ low _).1 has
    · simp [earlier code has]
    · simp
  · rintro next _ _ _ _ holds
    exact .pure ((show next = checker.witness'.size by omega) ▸ holds)

theorem checkSr_spec (valid : checker.IsValid codes) (isLemma : IsLemma steps start stop codes)
    (range : 0 ≤ stop ∧ stop < hints ∧ hints ≤ groups ∧ groups ≤ last ∧ last ≤ steps.length ∧ last < 1073741823)
    (hasTime : checker.assignment'.now' + (last - groups) ≤ checker.assignment'.stepEnd')
    (assumes : Assumes checker.clauses (steps.Has start stop) checker.assignment'.falseUntil' checker.assignment'.now') :
    Ensures (checker.checkSr' slot steps start stop hints groups last) fun (after, outcome) =>
      after.Keeps checker codes ∧ (outcome ≤ 1 → IsRedundant after.names checker.clauses (steps.Has start stop)) := by
  have sized := valid.assignment.sized
  have keeps {witness' : Substitution} {occurrences' : Occurrences} {assignment' : Assignment} {faultAt faultCount : Int}
      (witness : witness'.IsValid) (occurrences : occurrences'.IsValid codes checker.clauses.Has) (assignment : assignment'.IsValid codes)
      (same : assignment'.clause = checker.assignment'.clause ∧ assignment'.size = checker.assignment'.size) :
      Keeps { checker with witness', occurrences', assignment', faultAt, faultCount } checker codes :=
    ⟨⟨valid.store, assignment, valid.sized, witness, occurrences⟩, rfl, same, fun _ => id⟩
  have ⟨witness, occurrences⟩ := valid.forSr
  simp only [checkSr', Assignment.limit, Option.bind_some, sized.1]
  call ClauseStore.isLive_spec with _ rfl
  simp only [decide_eq_true_eq]
  refine .branch (fun _ => .pure ⟨keeps witness occurrences valid.assignment ⟨rfl, rfl⟩, by omega⟩) fun isDead => ?_
  run
  call Substitution.load_spec witness (by omega) (by omega) with ⟨_, _⟩ ⟨witness, loaded⟩
  refine .branch (fun isLoaded => ?_) fun _ => .pure ⟨keeps witness occurrences valid.assignment ⟨rfl, rfl⟩, by omega⟩
  replace loaded := loaded isLoaded
  call Occurrences.begin_spec occurrences valid.store.layout (by omega) with ⟨_, _⟩ ⟨occurrences, isEmpty⟩
  refine .branch (fun _ => ?_) fun _ => .pure ⟨keeps witness occurrences valid.assignment ⟨rfl, rfl⟩, by omega⟩
  call checkCoverage_spec (keeps witness occurrences valid.assignment ⟨rfl, rfl⟩).valid loaded isLemma (by omega) isEmpty isDead assumes
    with ⟨_, _⟩ ⟨⟨_, _, _, rfl, occurrences⟩, _, covered⟩
  refine .branch (fun _ => .pure ⟨keeps witness occurrences valid.assignment ⟨rfl, rfl⟩, by omega⟩) fun _ => ?_
  call checkGroups_spec (keeps witness occurrences valid.assignment ⟨rfl, rfl⟩).valid loaded.maps isLemma (by omega) hasTime assumes
    with ⟨_, _⟩ ⟨_, _, _, rfl, assignment, same, _, refuted⟩
  refine .branch (fun _ => .pure ⟨keeps witness occurrences assignment same, by omega⟩) fun _ => ?_
  call markPivots_spec (keeps witness occurrences assignment same).valid loaded with ⟨_, _⟩ ⟨_, rfl, sized, reaches, marked⟩
  have follows other isLive := (covered (by omega) other isLive).elim (fun ⟨isSlot, listed⟩ => refuted (by omega) other isSlot listed) id
  refine .pure ⟨⟨⟨valid.store, assignment, sized, witness, occurrences⟩, rfl, same, reaches⟩, fun _ =>
    .inr (.inr ⟨imageOf _, ⟨fun code _ => ⟨?_, loaded.maps.negates code⟩, ?_, fun other isLive => ?_⟩, fun code moved => ?_⟩)⟩
  · have := loaded.maps.bounded code
    have := loaded.maps.beyond code
    unfold imageOf
    omega
  · simpa only [Follows, if_pos] using follows slot (.inl rfl)
  · simpa only [Follows, if_neg fun same : other = slot => isDead (same ▸ isLive)] using follows other (.inr isLive)
  · exact marked code (witness.listed code (by unfold imageOf at moved; omega))

theorem check_spec (valid : checker.IsValid codes) (falsifies : checker.assignment'.Falsifies codes (steps.Has start stop))
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ hints ∧ hints ≤ last ∧ last ≤ steps.length ∧ last < 1073741823)
    (hasTime : checker.assignment'.stepEnd' = checker.assignment'.now' + (last - stop)) :
    Ensures (checker.check' slot steps start stop hints last) fun (after, outcome) =>
      after.Keeps checker codes ∧ (outcome ≤ 1 → IsRedundant after.names checker.clauses (steps.Has start stop)) := by
  unfold check'
  refine .branch (fun _ => .call (justify_spec valid falsifies (by omega) (by omega)) fun _ holds => .pure holds) fun _ => ?_
  call propagate_spec valid falsifies (by omega) with ⟨_, groups⟩ ⟨state, rfl, isValid, _, ⟨⟨_, sameClause, sameSize⟩, _⟩, ends⟩
  have keeps faultAt faultCount : Keeps { checker with assignment' := state, faultAt, faultCount } checker codes :=
    ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, rfl, ⟨sameClause, sameSize⟩, fun _ => id⟩
  refine .branch (fun _ => .pure ⟨keeps .., fun _ => .inl (ends.resolve_right (by omega)).2⟩) fun _ => ?_
  obtain ⟨_, _, assumes⟩ := ends.resolve_left (by omega)
  have isLemma : IsLemma steps start stop codes := ⟨by omega, fun code has => by have := falsifies.proper code has; omega⟩
  run
  · call refuseHints_spec (by omega) (by omega) with ⟨_, _⟩ ⟨_, _, _, rfl⟩
    exact .pure ⟨keeps .., by omega⟩
  all_goals
    call checkSr_spec (keeps _ _).valid isLemma (by omega) (by dsimp only; omega) assumes
      with ⟨_, _⟩ ⟨⟨valid, same, ⟨clause, size⟩, reaches⟩, redundant⟩
    exact .pure ⟨⟨valid, same, ⟨clause.trans sameClause, size.trans sameSize⟩, reaches⟩, redundant⟩

end Kernel.ProofChecker
