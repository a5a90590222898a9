(** * Runs of a reduction relation, and divergence *)

From Diacritic.Theory Require Export Diacritical.

Section Reduction.
  Context {A : Type}.
  Variable step : rel A.

  Inductive star : rel A :=
  | star_refl t : star t t
  | star_step t u s : step t u -> star u s -> star t s.

  Definition plus : rel A := fun t s => exists u, step t u /\ star u s.

  Definition deterministic := forall t u u', step t u -> step t u' -> u = u'.
  Definition normal t := forall u, ~ step t u.

  (** [t] lies in a set that its run never leaves, and in which there is always a step. *)
  Definition diverges t :=
    exists P : A -> Prop, P t /\ forall u, P u -> exists u', step u u' /\ P u'.

  Lemma star_one t s : step t s -> star t s.
  Proof. eauto using star. Qed.

  Lemma star_trans t u s : star t u -> star u s -> star t s.
  Proof. induction 1; eauto using star. Qed.

  Lemma diverges_step t : diverges t -> exists u, step t u /\ diverges u.
  Proof. intros (P & Ht & HP). destruct (HP t Ht) as (u & Hstep & Hu). exists u. split; [| exists P]; auto. Qed.

  Lemma diverges_by (P : A -> Prop) t :
    P t -> (forall u, P u -> exists u', plus u u' /\ P u') -> diverges t.
  Proof.
    intros Ht HP. exists (fun a => exists b, star a b /\ P b). split; [eauto using star |].
    intros a (b & [c | c d e Hcd Hde] & Hb); [| eauto].
    destruct (HP c Hb) as (e & (d & Hcd & Hde) & He). eauto.
  Qed.

  Lemma diverges_back t u : star t u -> diverges u -> diverges t.
  Proof.
    intros Htu Hu. apply (diverges_by (fun a => exists b, star a b /\ diverges b)); [eauto |].
    intros a (b & Hab & Hb). destruct (diverges_step b Hb) as (c & Hbc & Hc).
    exists c. split; [| eauto using star].
    destruct Hab; eexists; split; eauto using star, star_trans.
  Qed.

  Lemma diverges_cycle t : plus t t -> diverges t.
  Proof. intros H. apply (diverges_by (eq t)); [reflexivity | intros u <-; eauto]. Qed.

  Lemma star_normal t u : normal t -> star t u -> u = t.
  Proof. intros Hnormal H. destruct H as [| a b c Hstep _]; [reflexivity | destruct (Hnormal _ Hstep)]. Qed.

  Hypothesis is_deterministic : deterministic.

  Lemma star_confluent t u s : star t u -> star t s -> star u s \/ star s u.
  Proof.
    intros H. revert s. induction H as [| t t' u Hstep Hrest IH]; intros s Hs; [auto |].
    destruct Hs as [t | t t'' s Hstep' Hs]; [eauto using star |].
    rewrite (is_deterministic _ _ _ Hstep' Hstep) in Hs. auto.
  Qed.

  Lemma star_to_normal t u s : star t u -> star t s -> normal s -> star u s.
  Proof.
    intros Hu Hs Hnormal. destruct (star_confluent _ _ _ Hu Hs) as [H | H]; [exact H |].
    rewrite (star_normal _ _ Hnormal H). constructor.
  Qed.

  Lemma diverges_star t u : diverges t -> star t u -> diverges u.
  Proof.
    intros Ht H. induction H as [| t t' u Hstep _ IH]; [exact Ht |].
    destruct (diverges_step t Ht) as (t'' & Hstep' & H). rewrite (is_deterministic _ _ _ Hstep' Hstep) in H. auto.
  Qed.

  Lemma diverges_not_normal t u : diverges t -> star t u -> ~ normal u.
  Proof.
    intros Ht H Hnormal. destruct (diverges_step u (diverges_star _ _ Ht H)) as (u' & Hstep & _).
    exact (Hnormal _ Hstep).
  Qed.
End Reduction.

Global Hint Constructors star : core.

Section Image.
  Context {A B : Type} (step : rel A) (step' : rel B) (f : A -> B).
  Hypothesis preserves : forall t u, step t u -> step' (f t) (f u).

  Lemma star_map t u : star step t u -> star step' (f t) (f u).
  Proof. induction 1; eauto. Qed.

  Lemma plus_map t u : plus step t u -> plus step' (f t) (f u).
  Proof. intros (a & H & Hrest). exists (f a). auto using star_map. Qed.

  Lemma diverges_map t : diverges step t -> diverges step' (f t).
  Proof.
    intros H. exists (fun b => exists a, b = f a /\ diverges step a). split; [eauto |].
    intros b (a & -> & Ha). destruct (diverges_step _ _ Ha) as (a' & Hstep & Ha'). eauto 6.
  Qed.
End Image.

(** A relation that answers each step answers each run. *)
Lemma star_simulated {A} (step R : rel A) :
  (forall t s t', R t s -> step t t' -> exists s', star step s s' /\ R t' s') ->
  forall t t', star step t t' -> forall s, R t s -> exists s', star step s s' /\ R t' s'.
Proof.
  intros Hstep. induction 1 as [| t u t' Htu _ IH]; intros s Hts; [eauto |].
  destruct (Hstep _ _ _ Hts Htu) as (s1 & H1 & (s2 & H2 & H)%IH). eauto using star_trans.
Qed.
