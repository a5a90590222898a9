(** * Running the condition of a header *)

From Coq Require Import Relations.
From Diacritic.Kernel Require Import Embedding.
From Diacritic.Typed Require Import Statement.

Section Conditions.
  Context {term' : Type} (L : language term').

  (** A term of the statement as the kernel runs it. *)
  Variables (program : term' -> term) (next : term -> next_move).

  Definition runs_to_true (fuel : N) (condition : term') : bool :=
    match normal_form next (N.to_nat fuel) (program condition) with
    | Some u => same u (program (made 0 2 []))
    | None => false
    end.

  Context {instances : family} {step : rel term} (itself : term -> term).
  Hypothesis next_sound : forall t u, next t = Steps u -> always instances step (t, u).
  Hypotheses (is_instance : instances itself) (is_itself : forall t, itself (program t) = program t).
  Hypothesis one_to_one : forall t s, program t = program s -> t = s.
  Hypothesis backward : forall t u, step (program t) u -> exists s, reduces t s /\ u = program s.

  Theorem runs_to_true_sound fuel condition : runs_to_true fuel condition = true -> comes_true condition.
  Proof.
    unfold runs_to_true, comes_true. generalize (made 0 2 []) as v. intros v.
    destruct (normal_form _ _ _) as [u |] eqn:Hu; [intros ->%same_eq | easy].
    apply (normal_form_sound next_sound) in Hu as [_ Hrun]. specialize (Hrun _ is_instance).
    cbn [fst snd] in Hrun. rewrite !is_itself in Hrun.
    remember (program condition) as a eqn:Ha. remember (program v) as b eqn:Hb. revert condition Ha.
    induction Hrun as [| a u b Hstep _ IH]; intros condition ->.
    - apply one_to_one in Hb as ->. constructor.
    - destruct (backward _ _ Hstep) as (s & Hs & Hu). econstructor; [exact Hs | exact (IH Hb s Hu)].
  Qed.
End Conditions.

(** [backward], for a calculus whose steps are known to agree with the kernel's. *)
Lemma same_steps {A} {program : A -> term} {step' : rel A} {step : rel term} :
  (forall t s, step' t s -> step (program t) (program s)) -> (forall t u, step (program t) u -> exists s, step' t s) ->
  deterministic step -> forall t u, step (program t) u -> exists s, step' t s /\ u = program s.
Proof. intros Hforward Hsome Honly t u H. destruct (Hsome _ _ H) as [s Hs]. eauto. Qed.

(** Settles a premise of a typed refutation by computing it. *)
Ltac settle := lazymatch goal with |- _ = true => by_computation (eq_refl true) | _ => vm_compute; repeat split end.
