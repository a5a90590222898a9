(** * The type checker accepts only terms that are well typed *)

From Coq Require Import List Bool Arith PArith Lia.
From Diacritic.Ml Require Import Statement Terms Inference.

Lemma meaning_guessed θ As A : meaning θ (guessed As A) = instantiate (map (meaning θ) As) A.
Proof.
  induction A as [| | |d Bs IH|n] using type_induction; simpl; try congruence.
  - f_equal. rewrite map_map. now apply map_ext_Forall.
  - symmetry. apply (map_nth (meaning θ) As (GParameter n)).
Qed.

Lemma meaning_known θ A : meaning θ (guessed [] A) = A.
Proof.
  induction A as [| | |d Bs IH|[|n]] using type_induction; simpl; try congruence.
  f_equal. rewrite map_map. rewrite <- (map_id Bs) at 2. now apply map_ext_Forall.
Qed.

Lemma meaning_fields θ As fields : map (meaning θ) (map (guessed As) fields) = map (instantiate (map (meaning θ) As)) fields.
Proof. rewrite map_map. apply map_ext, meaning_guessed. Qed.

Lemma assume_nth As : forall x A, assume As empty x A -> nth_error (rev As) x = Some A.
Proof.
  unfold assume, extend_all. induction As as [|B As IH] using rev_ind; [easy|].
  rewrite map_app, fold_left_app, rev_unit. intros [|x] A; simpl; [congruence|apply IH].
Qed.

Section Soundness.
  Variables (Σ : signature) (parameters : list nat) (hole : option (list type * type)) (claimed : typings) (θ : positive -> type).
  Hypothesis hole_is_claimed : forall As B, hole = Some (As, B) -> claimed As B.

  Let met cs := forallb (meets Σ θ) cs = true.
  Let agree (γ : nat -> demand) (Γ : environment) := forall x A u, met (γ x A u) -> Γ x (meaning θ A).

  Lemma met_app cs ds : met (cs ++ ds) -> met cs /\ met ds.
  Proof. unfold met. now rewrite forallb_app, andb_true_iff. Qed.

  Lemma met_same A B cs : met (Same A B :: cs) -> meaning θ A = meaning θ B /\ met cs.
  Proof. now intros [E%type_eqb_eq M]%andb_true_iff. Qed.

  Lemma agree_only γ Γ A : agree γ Γ -> agree (extend (only A) γ) (extend (eq (meaning θ A)) Γ).
  Proof. intros G [|x] B u; [now intros []%met_same|apply G]. Qed.

  Lemma agree_all As : forall γ Γ, agree γ Γ -> agree (extend_all (map only As) γ) (assume (map (meaning θ) As) Γ).
  Proof. induction As; intros γ Γ G; [easy|]. now apply IHAs, agree_only. Qed.

  Lemma met_each {A B} one (P : A -> B -> Prop) l : Forall (fun a => forall b u, met (one a b u) -> P a b) l ->
    forall m u, met (each one l m u) -> Forall2 P l m.
  Proof. induction 1; intros [|b m] u; try easy. intros []%met_app. eauto. Qed.

  Lemma met_captured γ Γ As : agree γ Γ -> forall y u, met (captured γ y As u) -> forall x A, nth_error As x = Some A -> Γ (y + x) A.
  Proof.
    intros G. induction As as [|B As IH]; intros y u M [|x] A N; try easy; apply met_app in M as [M M'].
    - injection N as <-. apply G in M. now rewrite Nat.add_0_r, <- (meaning_known θ B).
    - rewrite <- plus_n_Sm. apply (IH _ _ M' _ _ N).
  Qed.

  Lemma shape_sound o u As B more : shape Σ parameters o u = Some (As, B, more) -> met more ->
    operation Σ o (map (meaning θ) As) (meaning θ B).
  Proof.
    destruct o as [d c| | | | | | |p| |]; try easy; try (intros [= <- <- <-] _; constructor).
    - unfold shape. destruct (declaration Σ d) as [constructors|] eqn:D; [|easy].
      destruct (nth_error constructors c) eqn:N; [|easy]. intros [= <- <- <-] _. rewrite meaning_fields. econstructor; eauto.
    - destruct p; intros [= <- <- <-] M; simpl; try solve [constructor; simpl; tauto];
        apply andb_true_iff in M as [M%is_comparable_sound _]; apply of_equality; simpl; auto.
  Qed.

  Let sound t := forall γ Γ bound B u, agree γ Γ -> met (constraints Σ parameters hole γ bound t B u) ->
    exists body, under_binders (length bound) t = Some body /\ typed Σ claimed (assume (map (meaning θ) bound) Γ) body (meaning θ B).

  Lemma sound_unbound t γ Γ B u : sound t -> agree γ Γ -> met (constraints Σ parameters hole γ [] t B u) -> typed Σ claimed Γ t (meaning θ B).
  Proof. intros S G M. now destruct (S _ _ _ _ _ G M) as (? & [= <-] & T). Qed.

  Lemma operation_sound γ Γ o ts B u v : Forall sound ts -> agree γ Γ ->
    met match shape Σ parameters o u with
        | Some (As, A, more) => Same A B :: more ++ each (constraints Σ parameters hole γ []) ts As v
        | None => [Impossible]
        end -> typed Σ claimed Γ (Op o ts) (meaning θ B).
  Proof.
    intros IH G. destruct (shape Σ parameters o u) as [[[As A] more]|] eqn:S; [|easy].
    intros [<- [M N]%met_app]%met_same. eapply typed_op; [eapply shape_sound; eauto|].
    apply (met_each _ (fun t A => typed Σ claimed Γ t (meaning θ A))) in N.
    - clear - N. induction N; constructor; auto.
    - eapply Forall_impl; [|exact IH]. eauto using sound_unbound.
  Qed.

  (** The body of a [let] is no child of it, so the induction carries it along. *)
  Lemma constraints_sound t : sound t /\ forall body, t = Lam body -> sound body.
  Proof.
    induction t as [x|t [IH _]|f s [IHf IHbody] [IHs _]|n|o ts IH] using term_induction;
      (split; [|intros ? [=]; now subst]); intros γ Γ [|A bound] B u G M; try easy;
      try (eexists; split; [reflexivity|]; change (assume _ Γ) with Γ).
    - constructor. apply (G _ _ _ M).
    - apply met_same in M as [<- M]. constructor. apply (sound_unbound _ _ _ _ _ IH (agree_only _ _ _ G) M).
    - apply (IH _ _ _ _ _ (agree_only _ _ _ G) M).
    - apply met_app in M as [Ms M]. apply (sound_unbound _ _ _ _ _ IHs G) in Ms.
      destruct f as [|t| | |]; [|destruct (is_value s) eqn:V|..];
        try (eapply typed_app; [apply (sound_unbound _ _ _ _ _ IHf G M)|exact Ms]).
      eapply (typed_let _ _ _ _ _ (typed Σ claimed Γ s)); eauto.
      refine (sound_unbound _ _ _ _ _ (IHbody _ eq_refl) _ M). intros [|x] A v; [now apply sound_unbound|apply G].
    - apply met_same in M as [<- _]. constructor.
    - apply Forall_and_inv in IH as [IH _].
      destruct o as [|d| | | | | | | |]; try now apply (operation_sound _ _ _ _ _ u~0~0 u~0~1 IH G).
      + destruct ts as [|s branches]; [easy|]. inversion_clear IH as [|? ? IHs IHbranches].
        cbn [constraints] in M. destruct (declaration Σ d) as [constructors|] eqn:D; [|easy]. apply met_app in M as [Ms M].
        eapply typed_match; [exact D|apply (sound_unbound _ _ _ _ _ IHs G Ms)|].
        eapply met_each; [|exact M]. eapply Forall_impl; [|exact IHbranches]. intros branch S fields v N.
        apply (S _ _ _ _ _ G) in N. now rewrite map_length, meaning_fields in N.
      + destruct ts as [|f []]; try easy. apply met_same in M as [<- M].
        destruct (Forall_inv IH _ _ _ _ _ G M) as (body & U & T).
        destruct f as [|[]| | |]; try easy. injection U as ->. now apply typed_rec.
      + destruct ts; [|easy]. cbn [constraints] in M. destruct hole as [[As A]|]; [|easy].
        apply met_same in M as [<- M]. rewrite meaning_known. apply (typed_hole _ _ _ As); [auto|].
        intros x C N%assume_nth. apply (met_captured _ _ _ G _ _ M _ _ N).
  Qed.

  Lemma met_sound As t B u :
    met (constraints Σ parameters hole (extend_all (map only (map (guessed []) As)) (fun _ _ _ => [Impossible])) [] t B u) ->
    typed Σ claimed (assume As empty) t (meaning θ B).
  Proof.
    apply sound_unbound; [apply constraints_sound|].
    replace As with (map (meaning θ) (map (guessed []) As)) at 2; [now apply agree_all|].
    rewrite map_map. rewrite <- (map_id As) at 2. apply map_ext, meaning_known.
  Qed.
End Soundness.

Theorem has_type_sound Σ parameters As t B : has_type Σ parameters None As t (Some B) = true -> typed Σ no_hole (assume As empty) t B.
Proof. intros H. eapply met_sound in H; [now rewrite meaning_known in H; exact H|easy]. Qed.

Theorem context_has_type Σ parameters (claimed : typings) As B C : claimed As B ->
  has_type Σ parameters (Some (As, B)) [] C None = true -> exists A, typed Σ claimed empty C A.
Proof. intros H T. eexists. eapply (met_sound _ _ _ _ _ _ []), T. Unshelve. congruence. Qed.
