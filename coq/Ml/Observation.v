(** What the model of [ml] observes of two whole programs. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Statement Ml.Terms Ml.Reduction.

(** If the left one ends in fewer than [n] steps, then it is not alone, and the right one ends too. *)
Definition observed (n : nat) (is_alone : bool) (p p' : store * term) : Prop :=
  forall k, k < n -> ends_in k p -> is_alone = false /\ terminates (fst p') (snd p').

Lemma observed_zero a p p' : observed 0 a p p'.
Proof. intros k Hk. lia. Qed.

Lemma observed_mono n m a p p' : observed n a p p' -> m <= n -> observed m a p p'.
Proof. intros O L k Hk. apply O. lia. Qed.

Lemma observed_left n a k p q p' : steps k p q -> observed n a q p' -> observed (k + n) a p p'.
Proof. intros R O j Hj T. destruct (ends_in_steps _ _ _ R _ T) as [L T']. apply (O (j - k)); [lia|easy]. Qed.

Lemma observed_right n a k p p' q' : (a = false -> steps k p' q') -> observed n a p q' -> observed n a p p'.
Proof.
  intros R O j Hj T. destruct (O j Hj T) as [A T']. split; [easy|]. destruct p', q'.
  now apply (terminates_steps _ _ _ _ _ (R A)).
Qed.

(** When the left side is alone, it does not end, so anything may stand on the right. *)
Lemma observed_alone n a p p' q' : observed n true p p' -> observed n a p q'.
Proof. intros O k Hk T. now destruct (O k Hk T). Qed.

Lemma observed_omega n a h K p' : pure K -> observed n a (h, plug K (Op Omega [])) p'.
Proof. intros P k _ T. destruct (omega_diverges h K P). apply terminates_ends_in. eauto. Qed.

Lemma observed_contracts n a K K' h h' g g' t t' u u' : pure K -> pure K' ->
  contracts h t g u -> (a = false -> contracts h' t' g' u') ->
  observed n a (g, plug K u) (g', plug K' u') -> observed (S n) a (h, plug K t) (h', plug K' t').
Proof.
  intros P P' C C' O. apply (observed_left n a 1 _ (g, plug K u)); [eauto using steps, step_in|].
  apply (observed_right n a 1 _ _ (g', plug K' u')); eauto using steps, step_in.
Qed.
