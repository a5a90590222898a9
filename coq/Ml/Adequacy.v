(** Terms of [ml] that are related both ways are contextually equivalent. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Fundamental.

Lemma stores_first Σ n covered h h' : stores Σ n (first_world covered) h h'.
Proof. split; cbn; intros; lia. Qed.

Lemma continuations_first Σ n covered T : continuations Σ n (first_world covered) T [] [].
Proof.
  split; [|split]; try easy. intros m _ W v v' h h' F V _ k _ _.
  split; [eapply in_step_at_the_end, F|eapply terminates_value, right_value, V].
Qed.

Lemma adequate Σ covered t t' T : approximates Σ covered empty t t' T -> terminates [] t -> terminates [] t'.
Proof.
  intros H [k Ends]%terminates_ends_in.
  assert (R : terms Σ (S k) (first_world covered) T (subst Var t) (subst Var t')) by now apply H; [apply future_refl|].
  rewrite !subst_var in R.
  apply (R (S k) [] [] [] [] (le_n _) (continuations_first _ _ _ _) (stores_first _ _ _ _ _) k (le_n _) Ends).
Qed.

(** The left term approximates the right one at each of the claim's typings, whatever more is declared. *)
Definition below (Σ : signature) (claimed : typings) (covered : bool) (t s : term) :=
  forall more As B, claimed As B -> approximates (Σ ++ more) covered (assume As empty) t s B.

Theorem adequacy Σ claimed left right t s :
  below Σ claimed left t s -> below Σ claimed right s t -> equivalent Σ claimed t s.
Proof.
  intros L R more C A T. split; eapply adequate, fundamental; try exact T; [apply L|apply R].
Qed.
