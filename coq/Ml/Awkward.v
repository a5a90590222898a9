(** The very awkward example, by the rules: after a callback, a function knows the island's guarantee. *)
From Coq Require Import List Arith ZArith Lia.
From Diacritic Require Import Ml.Tactics.
From Diacritic Require Ml.Notation.

Module Claim.
  Import Ml.Notation.
  Definition stateful : expr := let* x := ref 0 in λ f, x <- 0 ;; f () ;; x <- 1 ;; f () ;; !x.
  Definition constant : expr := λ f, f () ;; f () ;; int 1.
  Definition statement := equivalent_at [] [] stateful constant ((TUnit ⇒ TUnit) ⇒ TInt).
End Claim.

Section Island.
  Variables (d : side) (x : nat).

  Definition holding (z : Z) (waiting : nat) : moment :=
    {| cells := sides (on_side d (assign no_cells x (Int z)) no_cells) (on_side d no_cells (assign no_cells x (Int z)));
       depth := waiting; seen _ := None; pairs _ _ _ := False |}.

  (** [guarantee !x == old !x || !x == 1] *)
  Definition only_to_one : island.
  Proof.
    refine {| Invariant _ s := exists z k, s = holding z k; Always _ _ _ := True; Doom _ := False;
              Guarantee _ s t := forall v, cells t d x v -> cells s d x v \/ v = Int 1 |}; try tauto.
    intros _ s t u _ _ _ _ _ _ _ G G' v [|]%G'; auto.
  Defined.

  Notation P := (protocol_of only_to_one).

  Lemma holding_follows W z k z' k' : follows W P (holding z k) (holding z' k').
  Proof.
    split; [right; repeat split; cbn; eauto|].
    intros d' l v. destruct d'; cbn; destruct d; try easy; intros [[-> _]|[_ []]]; eexists; look_up.
  Qed.

  Lemma after_callback a z k t : invariant P a t -> guarantee P a (holding z k) t ->
    exists z', t = holding z' k /\ (z' = z \/ z' = 1%Z).
  Proof.
    intros I (_ & D & G)%guarantee_completed; [|easy]. destruct I as (z' & k' & ->). cbn in D, G. subst k'.
    exists z'. split; [easy|]. destruct (G (Int z')) as [C|[= ->]]; [destruct d; look_up| |auto].
    destruct d; destruct C as [[_ [= ->]]|[_ []]]; auto.
  Qed.

  Lemma ends_at_one a z k : guarantee P a (holding z k) (holding 1 k).
  Proof. right. repeat split; cbn; eauto. intros v. destruct d; intros [[_ ->]|[_ []]]; auto. Qed.
End Island.

Local Ltac fitting :=
  split; [cbn; eauto|split; [easy|intros [] ? ?; cbn; try easy; intros [[-> ->]|[_ []]]; look_up]].

Lemma awkward_below Σ d Γ : let t := under Claim.stateful 0 in let s := under Claim.constant 0 in
  approximates Σ false Γ (on_side d t s) (on_side d s t) (TFunction (TFunction TUnit TUnit) TInt).
Proof.
  intros t s. apply starts. intros n W γ γ' C Covered _.
  assert (A : alone W = false) by (destruct (alone W); [now symmetry; apply Covered|easy]).
  unfold called. pose (side := d). destruct d; cbn.
  all: allocate x Fresh; pose (P := protocol_of (only_to_one side x)); subst side.
  all: lazymatch goal with P := protocol_of (only_to_one ?d _) |- _ => pose (at_ := holding d x) end.
  all: apply (share_first _ P (at_ 0%Z 0)); [unfold at_; fitting|].
  all: pose proof (is_island_new W P (at_ 0%Z 0)) as Is.
  all: apply (settle_and_return _ (count W) P (at_ 0%Z 0));
    [easy| |unfold at_; fitting|cbn [now with_island]; rewrite put_same; apply holding_follows|now right|easy].
  (* the test *)
  all: apply relate_two; [easy..|]; intros m W1 f f' _ F1 Vf.
  all: destruct (together _ _ F1 (conj C A)) as [C1 A1]; apply (is_island_future _ W1) in Is; [|easy].
  all: pose proof (left_value _ _ _ _ _ _ Vf); pose proof (right_value _ _ _ _ _ _ Vf).
  all: apply (enter _ (count W) P); [easy|]; intros (z & k & Now); rewrite Now; cbn [cells holding]; run.
  (* the first callback *)
  all: calls (count W) P (at_ 0%Z (S k)) TUnit TUnit;
    [easy|easy|apply values_unit|unfold at_; fitting|rewrite Now; apply holding_follows|].
  all: intros m2 W2 v v' L2 F2 [-> ->]%values_unit_inv I2 G2.
  all: destruct (after_callback _ _ _ _ _ _ I2 G2) as (z2 & Now2 & _), (together _ _ F2 (conj C1 A1)) as [C2 A2].
  all: rewrite Now2; cbn [cells holding]; run.
  (* the second *)
  all: calls (count W) P (at_ 1%Z (S k)) TUnit TUnit;
    [eauto using is_island_future|eauto using values_mono|apply values_unit|unfold at_; fitting
    |rewrite Now2; apply holding_follows|].
  all: intros m3 W3 v v' L3 F3 [-> ->]%values_unit_inv I3 G3.
  all: destruct (after_callback _ _ _ _ _ _ I3 G3) as (z3 & Now3 & One), (together _ _ F3 (conj C2 A2)) as [C3 A3].
  all: assert (z3 = 1%Z) as -> by tauto; rewrite Now3; cbn [cells holding]; run.
  all: apply (settle_and_return _ (count W) P (at_ 1%Z k));
    [eauto using is_island_future|constructor|unfold at_; fitting|rewrite Now3; apply holding_follows| |easy].
  all: left; split; [easy|rewrite Now; apply ends_at_one].
Qed.

Theorem very_awkward : Claim.statement.
Proof.
  apply (adequacy _ _ false false); intros more As B [-> ->]; [apply (awkward_below _ Left)|apply (awkward_below _ Right)].
Qed.
