(** The context's own cells: each pair of them is an island whose contents are related. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Compatibility.

Lemma nth_error_bound {A} (l : list A) k a : nth_error l k = Some a -> k < length l.
Proof. intros N. apply nth_error_Some. congruence. Qed.

Lemma nth_error_last {A} (l : list A) a : nth_error (l ++ [a]) (length l) = Some a.
Proof. now rewrite nth_error_app2, Nat.sub_diag. Qed.

Section Cells.
  Variable Σ : signature.
  Notation values := (values Σ).
  Notation stores := (stores Σ).
  Notation terms := (terms Σ).

  (** The island [i] becomes, or starts as, a cell of the context, and the others are left as they are. *)
  Lemma stores_with_cell n W W' i T l l' v v' h h' g g' :
    stores n W h h' -> future W W' -> alone W' = alone W ->
    rules W' i = cell_protocol T l l' -> now W' i = cell_moment T l l' v v' -> values n W T v v' ->
    (forall j, j < count W' -> j <> i -> j < count W /\ now W' j = now W j) ->
    (forall d, present W d -> nth_error (on_side d g g') (on_side d l l') = Some (on_side d v v')) ->
    (forall j d k w, j < count W -> j <> i -> present W d -> cells (now W j) d k w ->
      k <> on_side d l l' /\ nth_error (on_side d g g') k = Some w) ->
    stores n W' g g'.
  Proof.
    intros [I P _ D] F A R N V Others Here Kept. split.
    - intros j Hj. destruct (Nat.eq_dec j i) as [->|Ne]; [rewrite R, N; cbn; eauto|].
      destruct (Others j Hj Ne) as [Old ->]. rewrite A, (future_rules _ _ F); auto.
    - intros j U w w' Hj. destruct (Nat.eq_dec j i) as [->|Ne].
      + rewrite N. intros (-> & -> & ->). eauto using values_mono.
      + destruct (Others j Hj Ne) as [Old ->]. eauto using values_mono.
    - intros j d k w Hj Pd%(present_future _ _ _ F). destruct (Nat.eq_dec j i) as [->|Ne].
      + rewrite N. intros [-> ->]. auto.
      + destruct (Others j Hj Ne) as [Old ->]. intros C. eapply Kept; eauto.
    - intros j j' d k w w' Hj Hj' Pd%(present_future _ _ _ F).
      destruct (Nat.eq_dec j i) as [->|Ne], (Nat.eq_dec j' i) as [->|Ne']; auto; rewrite ?N.
      + destruct (Others j' Hj' Ne') as [Old ->]. intros [-> _] C. now apply Kept in C.
      + destruct (Others j Hj Ne) as [Old ->]. intros C [-> _]. now apply Kept in C.
      + destruct (Others j Hj Ne) as [Old ->], (Others j' Hj' Ne') as [Old' ->]. eauto.
  Qed.

  Lemma terms_store_step n W T t t' :
    (forall m h h', m <= n -> stores m W h h' -> exists W' g g' v v',
      contracts h t g v /\ (alone W = false -> contracts h' t' g' v') /\
      public W W' /\ alone W' = alone W /\ values m W' T v v' /\ stores m W' g g') ->
    terms n W T t t'.
  Proof.
    intros H m K K' h h' L (P & P' & C) S. destruct (H m h h' L S) as (W' & g & g' & v & v' & R & R' & F & A & V & S').
    apply observed_mono with (Datatypes.S m); [|lia]. eapply observed_contracts; eauto.
    rewrite <- A. now apply (C m).
  Qed.

  Lemma terms_ref n W T v v' : values n W T v v' -> terms n W (TRef T) (Op Ref [v]) (Op Ref [v']).
  Proof.
    intros V. apply terms_store_step. intros m h h' L S.
    exists (with_island W (cell_protocol T (length h) (length h')) (cell_moment T (length h) (length h') v v')).
    do 4 eexists. split; [eauto using by_ref, left_value|]. split; [eauto using by_ref, right_value|].
    split; [now apply public_with_island|]. split; [easy|]. split.
    - apply built_cell with (count W); cbn; [lia|apply put_same].
    - eapply stores_with_cell with (i := count W); cbn [with_island rules now count];
        eauto using future_with_island, put_same, values_mono, future_refl.
      + intros j Hj Ne. rewrite put_other by easy. split; [lia|easy].
      + intros [] _; apply nth_error_last.
      + intros j d k w Hj _ Pd C. apply (stores_cells _ _ _ _ S) in C; auto.
        pose proof (nth_error_bound _ _ _ C). destruct d; cbn in *; (split; [lia|now rewrite nth_error_app1]).
  Qed.

  Lemma cell_contents n W i T l l' h h' : stores n W h h' -> i < count W -> rules W i = cell_protocol T l l' ->
    exists v v', now W i = cell_moment T l l' v v' /\ values n W T v v' /\
      forall d, present W d -> nth_error (on_side d h h') (on_side d l l') = Some (on_side d v v').
  Proof.
    intros [I P C _] Hi R. specialize (I i Hi). rewrite R in I. destruct I as (v & v' & N).
    exists v, v'. split; [easy|]. split.
    - apply (P i); [easy|]. now rewrite N.
    - intros d Pd. apply (C i); auto. now rewrite N.
  Qed.

  Lemma terms_read n W T c c' : values n W (TRef T) c c' -> terms n W T (Op Read [c]) (Op Read [c']).
  Proof.
    inversion 1 as [| |? l l' i Hi R| |]; subst. apply terms_store_step. intros m h h' L S.
    destruct (cell_contents _ _ _ _ _ _ _ _ S Hi R) as (v & v' & _ & V & Here).
    exists W, h, h', v, v'. split; [apply by_read, (Here Left); now left|].
    split; [intros; apply by_read, (Here Right); now right|]. auto using public_refl.
  Qed.

  Lemma terms_write n W T c c' v v' : values n W (TRef T) c c' -> values n W T v v' ->
    terms n W TUnit (Op Write [c; v]) (Op Write [c'; v']).
  Proof.
    inversion 1 as [| |? l l' i Hi R| |]; subst. intros V. apply terms_store_step. intros m h h' L S.
    destruct (cell_contents _ _ _ _ _ _ _ _ S Hi R) as (u & u' & N & _ & Here).
    assert (Bound : forall d, present W d -> on_side d l l' < length (on_side d h h')) by eauto using nth_error_bound.
    assert (F : public W (with_moment W i (cell_moment T l l' v v'))) by (apply public_with_moment; now rewrite ?R, ?N).
    exists (with_moment W i (cell_moment T l l' v v')), (update h l v), (update h' l' v'), unit_value, unit_value.
    split; [apply by_write; [eauto using left_value|apply (Bound Left); now left]|].
    split; [intros; apply by_write; [eauto using right_value|apply (Bound Right); now right]|].
    split; [easy|]. split; [easy|]. split; [apply values_unit|].
    eapply stores_with_cell with (i := i); cbn [with_moment rules now count];
      eauto using public_future, put_same, values_mono, future_refl.
    - intros j Hj Ne. now rewrite put_other.
    - intros d Pd%Bound. destruct d; now apply update_same.
    - intros j d k w Hj Ne Pd C. assert (k <> on_side d l l').
      { intros ->. apply Ne. eapply (stores_apart _ _ _ _ S) with (w := on_side d u u'); eauto. now rewrite N. }
      split; [easy|]. apply (stores_cells _ _ _ _ S) in C; auto. destruct d; cbn in *; rewrite update_other; auto.
  Qed.

  Lemma terms_operation n W o As B vs vs' :
    operation Σ o As B -> all_values Σ n W As vs vs' -> terms n W B (Op o vs) (Op o vs').
  Proof.
    intros O Vs. pose proof O as Typed. destruct O; try (eapply terms_primitive; eassumption).
    - apply terms_value. econstructor; eauto.
    - apply all_values_one in Vs as (v & v' & -> & -> & V). now apply terms_ref.
    - apply all_values_one in Vs as (v & v' & -> & -> & V). now apply terms_read.
    - apply all_values_two in Vs as (c & c' & v & v' & -> & -> & C & V). eapply terms_write; eauto.
    - inversion Vs. apply terms_omega.
  Qed.
End Cells.
