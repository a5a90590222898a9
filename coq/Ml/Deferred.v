(** Deferred divergence, by the rules: the sides fall out of step, but only where an island is doomed. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Import Ml.Tactics.
From Diacritic Require Ml.Notation.

Module Claim.
  Import Ml.Notation.
  Definition yes := node (Construct 0 0) [].
  Definition no := node (Construct 0 1) [].
  Definition late : expr :=
    λ f, let* was_called := ref no in let* over := ref no in
      f (λ u, u ;; if* !over then Omega else was_called <- yes) ;; if* !was_called then Omega else over <- yes.
  Definition early : expr := λ f, f (λ u, u ;; Omega ;; ()).
  Definition statement := equivalent_at [] [] late early (((TUnit ⇒ TUnit) ⇒ TUnit) ⇒ TUnit).
End Claim.

Section Island.
  Variables (d : side) (x y : nat).
  Hypothesis two : x <> y.

  Definition flags (was_called over : bool) := assign (assign no_cells x (truth was_called)) y (truth over).

  Definition holding (was_called over : bool) (waiting : nat) : moment :=
    {| cells := sides (on_side d (flags was_called over) no_cells) (on_side d no_cells (flags was_called over));
       depth := waiting; seen _ := None; pairs _ _ _ := False |}.

  Lemma flag_is_set b o k : cells (holding b o k) Left x (truth true) <-> d = Left /\ b = true.
  Proof.
    cbn. destruct d; cbn; unfold flags, assign, no_cells; [|intuition congruence]. destruct b; [tauto|].
    split; [|easy]. intros [[]|[_ [[]|[]]]]; easy.
  Qed.

  (** [invariant not (!called)], [invariant left !over || depth > 0] and [doomed left !called] *)
  Definition waiting_for_ever : island.
  Proof.
    refine {| Invariant is_alone s := exists b o k, s = holding b o k /\
                (is_alone = false -> b = false) /\ (o = true \/ 0 < k) /\ (b = true -> 0 < k);
              Always _ _ _ := True; Guarantee _ _ _ := True; Doom s := cells s Left x (truth true) |}; try tauto.
    - intros s (b & o & k & ? & _ & ?). now exists b, o, k.
    - intros s (b & o & k & -> & _ & _ & Waits) [_ B]%flag_is_set. auto.
  Defined.

  Notation P := (protocol_of waiting_for_ever).

  Lemma holding_continued a b o k b' o' k' : invariant P a (holding b o k) -> invariant P a (holding b' o' k') ->
    (b = true -> b' = true) -> continued waiting_for_ever a (holding b o k) (holding b' o' k').
  Proof. intros I I' Lasts. do 3 (split; [easy|]). cbn [Doom waiting_for_ever]. rewrite !flag_is_set. tauto. Qed.

  Lemma holding_follows W b o k b' o' k' :
    invariant P (alone W) (holding b o k) -> invariant P (alone W) (holding b' o' k') -> (b = true -> b' = true) ->
    follows W P (holding b o k) (holding b' o' k').
  Proof.
    intros I I' Lasts. split; [right; now apply holding_continued|].
    intros d' l v. destruct d'; cbn; destruct d; try easy; intros [[-> _]|[_ [[-> _]|[_ []]]]]; eexists; look_up.
  Qed.
End Island.

Local Ltac meeting := do 3 eexists; split; [reflexivity|cbn; intuition (lia || congruence)].
Local Ltac fitting :=
  split; [meeting|split; [easy|intros [] ? ?; cbn; try easy; intros [[-> ->]|[_ [[-> ->]|[_ []]]]]; look_up]].

Local Notation claimed := (TFunction (TFunction (TFunction TUnit TUnit) TUnit) TUnit).

(** Here the left side may be alone. *)
Lemma late_below_early Σ Γ : approximates Σ true Γ (under Claim.late 0) (under Claim.early 0) claimed.
Proof.
  apply starts. intros n W0 γ γ' C _ _. cbn. apply return_to_context; try easy; [|intros d _ l v []%shown_none].
  apply relate_two; [easy..|]. intros m W f f' _ F Vf. rewrite <- (future_covers _ _ F) in C.
  pose proof (left_value _ _ _ _ _ _ Vf). pose proof (right_value _ _ _ _ _ _ Vf).
  unfold called. run. allocate x Old. allocate y Fresh.
  assert (two : x <> y) by (intros <-; eapply Fresh; look_up).
  pose (P := protocol_of (waiting_for_ever Left x y two)). pose (s := holding Left x y false false 1).
  apply (share_first _ P s); [unfold s; fitting|]. pose proof (is_island_new W P s) as Is.
  calls (count W) P s (TFunction TUnit TUnit) TUnit; [easy|eauto using values_mono, future_with_island| |unfold s; fitting| |].
  - apply relate_two; [easy..|]. intros k W1 u u' _ F1 [-> ->]%values_unit_inv.
    apply (is_island_future _ W1) in Is; [|easy].
    apply (enter _ (count W) P); [easy|]. intros (b & o & j & Now & _ & Waits & Doomed).
    apply apart; [now rewrite (future_covers _ _ F1)|]. rewrite Now. cbn [cells holding]. unfold flags.
    destruct o; run; [diverges|]. apply (right_is_gone _ unit_value); [easy|].
    apply (settle_and_return _ (count W) P (holding Left x y true false j)); [easy|apply values_unit|fitting| | |].
    + cbn [now left_alone]. rewrite Now. apply holding_follows; [meeting..|easy].
    + left. split; [easy|]. rewrite Now. right. split; [|easy]. apply holding_continued; [meeting..|easy].
    + intros _. split; [meeting|now apply flag_is_set].
  - cbn [now with_island]. rewrite put_same. apply holding_follows; [meeting..|easy].
  - intros k W1 v v' _ F1 [-> ->]%values_unit_inv (b & o & j & Now & Conditions) _.
    rewrite Now. cbn [cells holding]. unfold flags. destruct b; run; [diverges|].
    apply (settle_and_return _ (count W) P (holding Left x y false true 0));
      [eauto using is_island_future|apply values_unit|fitting| |now right|easy].
    rewrite Now. apply holding_follows; [meeting..|easy].
Qed.

(** Here it never is, since its function diverges at once. *)
Lemma early_below_late Σ Γ : approximates Σ false Γ (under Claim.early 0) (under Claim.late 0) claimed.
Proof.
  apply starts. intros n W0 γ γ' C0 Covered _.
  assert (A0 : alone W0 = false) by (destruct (alone W0); [now symmetry; apply Covered|easy]).
  cbn. apply return_to_context; try easy; [|intros d _ l v []%shown_none].
  apply relate_two; [easy..|]. intros m W f f' _ F Vf. destruct (together _ _ F (conj C0 A0)) as [C A].
  pose proof (left_value _ _ _ _ _ _ Vf). pose proof (right_value _ _ _ _ _ _ Vf).
  unfold called. run. allocate x Old. allocate y Fresh.
  assert (two : x <> y) by (intros <-; eapply Fresh; look_up).
  pose (P := protocol_of (waiting_for_ever Right x y two)). pose (s := holding Right x y false false 1).
  apply (share_first _ P s); [unfold s; fitting|]. pose proof (is_island_new W P s) as Is.
  calls (count W) P s (TFunction TUnit TUnit) TUnit; [easy|eauto using values_mono, future_with_island| |unfold s; fitting| |].
  - apply relate_two; [easy..|]. intros k W1 u u' _ _ [-> ->]%values_unit_inv. unfold called. run. diverges.
  - cbn [now with_island]. rewrite put_same. apply holding_follows; [meeting..|easy].
  - intros k W1 v v' _ F1 [-> ->]%values_unit_inv (b & o & j & Now & Unset & Conditions) _.
    destruct (together _ _ F1 (conj C A)) as [_ A1]. pose proof (Unset A1) as ->.
    rewrite Now. cbn [cells holding]. unfold flags. run.
    apply (settle_and_return _ (count W) P (holding Right x y false true 0));
      [eauto using is_island_future|apply values_unit|fitting| |now right|easy].
    rewrite Now. apply holding_follows; [meeting..|easy].
Qed.

Theorem deferred : Claim.statement.
Proof.
  apply (adequacy _ _ true false); intros more As B [-> ->]; [apply late_below_early|apply early_below_late].
Qed.
