(** * An instance of a typed claim in [handlers] meets its header *)

From Diacritic.Handlers Require Import Equivalence.
From Diacritic.Typed Require InHandlers Members Conditions.
Import InHandlers(this_language, stands_for, when).

Lemma one_to_one t s : embed t = embed s -> t = s.
Proof.
  enough (H : forall t d, read [] [] d (embed t) = t) by (intros Hts; now rewrite <- (H t 0), Hts).
  clear. induction t using statement_induction; intros d; cbn; f_equal; auto. memberwise. auto.
Qed.

Lemma embeds : Members.embeds this_language embed.
Proof.
  split; try reflexivity.
  - subtermwise statement_induction; auto.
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
  Conditions.runs_to_true this_language embed next fuel (S.under condition 0) = true -> when condition.
Proof.
  apply (Conditions.runs_to_true_sound _ _ _ (inst (reading [] []) Var Var) next_sound).
  - auto using reading_admissible.
  - intros t. now apply inst_embed.
  - exact one_to_one.
  - exact (Conditions.same_steps embed_step embedded_steps step_deterministic).
Qed.
