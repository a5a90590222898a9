(** * An instance of a typed claim in [callcc] meets its header *)

From Diacritic.Callcc Require Import Equivalence.
From Diacritic.Typed Require InCallcc Members Conditions.
Import InCallcc(this_language, stands_for, when).

Lemma one_to_one t s : embed t = embed s -> t = s.
Proof.
  enough (H : forall t d, read [] [] d (embed t) = t) by (intros Hts; now rewrite <- (H t 0), Hts).
  clear. induction t; intros d; cbn; f_equal; auto.
Qed.

Lemma embeds : Members.embeds this_language embed.
Proof.
  split; try reflexivity.
  - subtermwise S.term_ind; auto.
  - exact one_to_one.
  - intros t v Hv. eexists. split; [apply embed_open |]. intros F HF. now apply S.beta.
  - intros F s HF. now exists (S.AppliedTo s :: F).
Qed.

Definition given (v : term) : S.expr := S.unknown (term_of v) [].

Theorem of_any_type v : Typed.Statement.passable (language := this_language) (term_of v) = true ->
  stands_for (given v) Typed.Statement.Any.
Proof. intros H. exists (term_of v). split; [now constructor | reflexivity]. Qed.

Theorem of_its_type fuel v T : Members.has_type embed fuel T (term_of v) -> stands_for (given v) T.
Proof. intros H%(Members.has_type_sound _ _ embeds). now exists (term_of v). Qed.

Theorem condition_holds fuel condition :
  Conditions.runs_to_true this_language bare next fuel (S.under condition 0) = true -> when condition.
Proof.
  apply (Conditions.runs_to_true_sound _ _ _ (inst (with_programs (reading [] []) named) Var Var) next_sound).
  - constructor; auto; [apply (reading_sorted [] []); constructor | intros c; now exists c].
  - apply inst_bare.
  - intros t s [= H]. now apply one_to_one.
  - exact (Conditions.same_steps embed_step embedded_steps step_deterministic).
Qed.
