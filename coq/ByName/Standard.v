(** * Standard reduction: weak head steps first, then reduction of the parts

    It takes in the contraction of any redex, and so serves for [red], [beta] and [unknowns]. *)

From Diacritic.ByName Require Export Reduction.

Inductive standard : rel term :=
| standard_step t u s : weak_step t u -> standard u s -> standard t s
| standard_var x : standard (Var x) (Var x)
| standard_lam t s : standard t s -> standard (Lam t) (Lam s)
| standard_app t t' s s' : standard t t' -> standard s s' -> standard (App t s) (App t' s')
| standard_foreign t s : is_foreign t = true -> is_foreign s = true -> standard t s.

Infix "==>" := standard (at level 70).

Lemma standard_refl t : t ==> t.
Proof. induction t; auto using standard_var, standard_lam, standard_app, standard_foreign. Qed.

Global Hint Resolve standard_refl standard_lam standard_app : core.

Lemma standard_back t u s : t -->* u -> u ==> s -> t ==> s.
Proof. induction 1; eauto using standard_step. Qed.

Lemma run_standard t u : t -->* u -> t ==> u.
Proof. eauto using standard_back. Qed.

Lemma standard_same_subst t s : t ==> s -> forall sigma, subst sigma t ==> subst sigma s.
Proof. induction 1; intros sigma; cbn; eauto using standard, weak_step_subst, foreign_subst. Qed.

Lemma standard_lift t s : t ==> s -> lift t ==> lift s.
Proof. intros H. rewrite !lift_subst. now apply standard_same_subst. Qed.

Lemma standard_applied t s : t ==> s -> applied t ==> applied s.
Proof. intros H. apply standard_app; auto using standard_lift. Qed.

Lemma standard_subst t s : t ==> s -> forall sigma tau, (forall x, sigma x ==> tau x) -> subst sigma t ==> subst tau s.
Proof.
  induction 1 as [| | t s _ IH | |]; intros sigma tau Hsigma; cbn;
    [eauto using standard_step, weak_step_subst | auto | | auto | auto using standard_foreign, foreign_subst].
  apply standard_lam, IH. intros [| x]; [apply standard_refl | apply standard_lift, Hsigma].
Qed.

Lemma standard_plug E : pure ByName E -> forall t s, t ==> s -> plug E t ==> plug E s.
Proof. induction 1 as [| [] E Hf _ IH]; try easy. intros t u H. apply IH. cbn. auto. Qed.

(** ** What a reduct does, the term does too *)

Lemma standard_to_lam t b' : t ==> Lam b' -> exists b, t -->* Lam b /\ b ==> b'.
Proof.
  intros H. remember (Lam b') as s eqn:Hs. induction H as [t u s Hstep _ IH | | | |]; inversion Hs; subst; try easy.
  - destruct (IH eq_refl) as (b & Hrun & Hb). eauto.
  - eauto.
Qed.

(** [x t1 .. tn] and [x s1 .. sn], with related arguments. *)
Inductive spines (R : rel term) (x : nat) : rel term :=
| spines_var : spines R x (Var x) (Var x)
| spines_app n m t s : spines R x n m -> R t s -> spines R x (App n t) (App m s).

Global Hint Constructors spines : core.

Lemma standard_to_neutral x t n' : t ==> n' -> neutral x n' -> exists n, t -->* n /\ spines standard x n n'.
Proof.
  induction 1 as [t u s Hstep _ IH | | | t t' s s' _ IH Hs _ | t s _ Hs]; intros Hn.
  - destruct (IH Hn) as (n & Hrun & H). eauto.
  - inversion Hn. eauto.
  - easy.
  - inversion Hn as [| ? ? Ht']. destruct (IH Ht') as (m & Hrun & H'). eauto using star_function.
  - now destruct Hn.
Qed.

Lemma standard_to_step t t' : t ==> t' -> forall u', weak_step t' u' -> exists u, weak_step t u /\ u ==> u'.
Proof.
  induction 1 as [t u s Hstep _ IH | | | t t' s s' Ht IH Hs _ | t s Ht Hs]; intros u' H'.
  - destruct (IH _ H') as (w & Hw & Hrest). eauto using standard_step.
  - now inversion H'.
  - now inversion H'.
  - inversion H' as [b' | ? w' ? Hw' |]; subst; [| destruct (IH _ Hw') as (w & Hw & Hrest); eauto | easy].
    destruct (standard_to_lam _ _ Ht) as (b & Hrun & Hb).
    assert (Hopen : open b s ==> open b' s') by (apply (standard_subst _ _ Hb); intros [| x]; cbn; auto).
    inversion Hrun as [| ? w ? Hw Hrest]; subst; [eauto |].
    exists (App w s). split; [auto | exact (standard_back _ _ _ (star_beta _ _ s Hrest) Hopen)].
  - inversion H'; subst; try easy. eauto using standard_foreign.
Qed.

Lemma standard_then_run t u s : t ==> u -> u -->* s -> t ==> s.
Proof.
  intros H Hrun. induction Hrun as [| u u' s Hstep _ IH]; [exact H |].
  destruct (standard_to_step _ _ H _ Hstep) as (w & Hw & Hrest). eauto using standard_step.
Qed.

Lemma standard_then_step v u s : step v u s -> forall t, t ==> u -> t ==> s.
Proof.
  induction 1 as [u s Hstep | u s _ _ IH]; intros t Ht; [eauto using standard_then_run |].
  destruct (standard_to_lam _ _ Ht) as (b & Hrun & Hb). eauto using standard_back.
Qed.

Lemma steps_standard v t s : star (step v) t s -> t ==> s.
Proof.
  intros H. generalize (standard_refl t). generalize t at 1 3. induction H; eauto using standard_then_step.
Qed.

(** ** Normal forms stay so *)

Lemma standard_neutral x n s : neutral x n -> n ==> s -> neutral x s.
Proof.
  intros Hn. revert s. induction Hn as [| n t Hn IH]; intros s H; inversion H; subst; try easy; auto;
    (edestruct (neutral_normal x); [| eassumption]); auto.
Qed.

Lemma standard_head_normal k h : head_normal k h -> forall s, h ==> s -> head_normal k s.
Proof.
  induction 1 as [| k h _ IH]; intros s Hs; [eauto using standard_neutral |].
  inversion Hs as [? ? ? Hstep | | | |]; [now apply lam_normal in Hstep | auto | easy].
Qed.
