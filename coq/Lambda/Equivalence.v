(** * From the kernel's terms to contextual equivalence by value. [lambda-no-eta] shares this. *)

From Diacritic.Lambda Require Export Embedding.

(** Any precongruence that preserves termination is sound. *)
Section Precongruence.
  Variable Q : rel term.
  Hypotheses (refl : forall t, Q t t) (lam : forall t s, Q t s -> Q (Lam t) (Lam s))
    (app : forall t t' s s', Q t t' -> Q s s' -> Q (App t s) (App t' s'))
    (adequate : forall t s v, Q t s -> t -->* v -> value v -> exists w, s -->* w /\ value w).

  Lemma approximates C t s : Q (embed t) (embed s) -> S.terminates (S.fill C t) -> S.terminates (S.fill C s).
  Proof.
    intros H (v & Hrun & Hv)%embed_terminates. apply embed_terminates. revert Hrun Hv. apply adequate.
    induction C; cbn; auto.
  Qed.

  Theorem instances_equivalent p ts Es :
    is_own (fst p) && is_own (snd p) = true -> always (instances ByValue) (fun t s => Q t s /\ Q s t) p ->
    Forall S.pure Es -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
  Proof.
    intros [Ht Hs]%andb_prop H HEs%(reading_admissible ts) C _ _.
    split; apply approximates; rewrite !embed_read by assumption; apply H; auto.
  Qed.
End Precongruence.

(** ** Separating contexts *)

Definition context_for (e : separation) : S.context :=
  S.InArgument (term_of (observer e)) (Nat.iter (binders e) S.InLam S.Hole).

Definition refutes (e : separation) (t s : S.term) : bool :=
  let p := S.fill (context_for e) t in
  let q := S.fill (context_for e) s in
  S.is_closed 0 p && S.is_closed 0 q && separates next certifies observe_value e (embed p) (embed q).

Lemma replayed e t o : replay next certifies observe_value e (embed t) = Some o ->
  (o = Returns /\ S.terminates t) \/ (o = Diverges /\ ~ S.terminates t).
Proof.
  assert (Hitself : instances ByValue (inst (reading [] []) Var Var)) by auto using reading_admissible.
  intros H. destruct (replay_sound _ _ _ next_sound certifies_sound _ _ _ _ H Hitself)
    as [(u & Hrun & _ & Hu) | [-> Hloops]];
    rewrite inst_embed, embed_terminates in * by reflexivity.
  - left. unfold observe_value in Hu. destruct (is_value u) eqn:Hvalue; [injection Hu as <- | easy]. eauto 6.
  - right. split; [reflexivity |]. intros (v & Hrun & Hv%value_normal).
    exact (diverges_not_normal _ step_deterministic _ _ Hloops Hrun Hv).
Qed.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  intros [[Ht Hs]%andb_prop (x & y & Hx%replayed & Hy%replayed & Hdiffer)%differ_spec]%andb_prop H.
  specialize (H _ Ht Hs). intuition congruence.
Qed.
