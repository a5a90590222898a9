(** Each construct of [ml] takes related parts to a related whole. The cells are in [Cells.v]. *)
From Coq Require Import List Arith ZArith Bool Lia.
From Diacritic Require Export Ml.Relation.

Section Compatibility.
  Variable Σ : signature.
  Notation values := (values Σ).
  Notation all_values := (all_values Σ).
  Notation terms := (terms Σ).

  Lemma terms_value n W T v v' : values n W T v v' -> terms n W T v v'.
  Proof.
    intros V m K K' h h' L (_ & _ & C) S.
    apply (C m (le_n m) W); eauto using public_refl, values_mono, future_refl.
  Qed.

  Lemma terms_bind n W A B E E' t t' : pure E -> pure E' -> terms n W A t t' ->
    (forall m W' v v', m <= n -> public W W' -> values m W' A v v' -> terms m W' B (plug E v) (plug E' v')) ->
    terms n W B (plug E t) (plug E' t').
  Proof.
    intros P P' H Rest m K K' h h' L C S. rewrite <- !plug_app. apply H; auto.
    pose proof C as (PK & PK' & _). split; [|split]; try now apply pure_app.
    intros k Hk W' v v' g g' F V S'. rewrite !plug_app.
    apply (Rest k W'); eauto using continuations_mono. lia.
  Qed.

  Lemma terms_frame n W A B f f' t t' : is_pure f = true -> is_pure f' = true -> terms n W A t t' ->
    (forall m W' v v', m <= n -> future W W' -> values m W' A v v' -> terms m W' B (wrap f v) (wrap f' v')) ->
    terms n W B (wrap f t) (wrap f' t').
  Proof.
    intros P P' H Rest. apply (terms_bind n W A B [f] [f']); try (now apply pure_cons); auto.
    intros m W' v v' L F. apply Rest; [exact L|apply F].
  Qed.

  Lemma terms_contract n W T t t' u u' : (forall h, contracts h t h u) -> (forall h, contracts h t' h u') ->
    terms n W T u u' -> terms n W T t t'.
  Proof.
    intros R R' H m K K' h h' L C S. pose proof C as (P & P' & _).
    apply observed_mono with (Datatypes.S m); [|lia]. eapply observed_contracts; eauto.
  Qed.

  Lemma terms_omega n W T t' : terms n W T (Op Omega []) t'.
  Proof. intros m K K' h h' _ (P & _) _. now apply observed_omega. Qed.

  (** ** Functions *)

  Lemma terms_call n W A B f f' a a' :
    values n W (TFunction A B) f f' -> values n W A a a' -> terms n W B (App f a) (App f' a').
  Proof.
    intros Vf Va [|m] K K' h h' L C S; [apply observed_zero|].
    inversion Vf as [|? ? ? ? _ _ F| | |]; subst. rewrite functions_spec in F.
    apply F; eauto using future_refl, continuations_mono, public_refl, stores_mono.
    eapply values_mono; eauto using future_refl. lia.
  Qed.

  Lemma values_function n W A B f f' : is_value f = true -> is_value f' = true ->
    (forall m W' a a', m < n -> future W W' -> values m W' A a a' -> exists u u',
      (forall h, contracts h (App f a) h u) /\ (forall h, contracts h (App f' a') h u') /\ terms m W' B u u') ->
    values n W (TFunction A B) f f'.
  Proof.
    intros V V' H. constructor; auto. apply functions_spec. intros m W' a a' K K' h h' L F Va C S.
    destruct (H m W' a a' L F Va) as (u & u' & R & R' & U). pose proof C as (P & P' & _).
    eapply observed_contracts; eauto.
  Qed.

  (** Related from now on. *)
  Definition lasting n W t t' T := forall m W', m <= n -> future W W' -> terms m W' T t t'.

  Lemma terms_app n W A B t t' s s' :
    terms n W (TFunction A B) t t' -> lasting n W s s' A -> terms n W B (App t s) (App t' s').
  Proof.
    intros Ht Hs. apply (terms_frame n W _ B (AppliedTo s) (AppliedTo s') _ _ eq_refl eq_refl Ht).
    intros m W1 f f' L F Vf.
    apply (terms_frame m W1 A B (ArgumentOf f) (ArgumentOf f')); cbn; eauto using left_value, right_value.
    intros k W2 a a' L2 F2 Va. eapply terms_call; eauto using values_mono.
  Qed.

  (** ** Operands *)

  Inductive all_lasting n W : list type -> list term -> list term -> Prop :=
  | lasting_nil : all_lasting n W [] [] []
  | lasting_cons A As t t' ts ts' : lasting n W t t' A -> all_lasting n W As ts ts' ->
      all_lasting n W (A :: As) (t :: ts) (t' :: ts').

  Lemma terms_operands n W o B As ts ts' : (forall k, is_operand o k = true) -> all_lasting n W As ts ts' ->
    forall m W1 done done', m <= n -> future W W1 -> forallb is_value done = true -> forallb is_value done' = true ->
    (forall k W2 vs vs', k <= m -> future W1 W2 -> all_values k W2 As vs vs' ->
      terms k W2 B (Op o (done ++ vs)) (Op o (done' ++ vs'))) ->
    terms m W1 B (Op o (done ++ ts)) (Op o (done' ++ ts')).
  Proof.
    intros O. induction 1 as [|A As t t' ts ts' Ht _ IH]; intros m W1 done done' L F D D' Rest.
    - apply Rest; auto using future_refl. constructor.
    - apply (terms_frame m W1 A B (OperandOf o done ts) (OperandOf o done' ts')); cbn;
        [now rewrite D, O|now rewrite D', O|now apply Ht|].
      intros k W2 v v' L2 F2 V.
      assert (Move : forall (l : list term) x r, l ++ x :: r = (l ++ [x]) ++ r) by (intros; now rewrite <- app_assoc).
      rewrite (Move done), (Move done'). apply IH; [lia|eauto using future_trans| | |].
      + rewrite forallb_app, D. cbn. now rewrite (left_value _ _ _ _ _ _ V).
      + rewrite forallb_app, D'. cbn. now rewrite (right_value _ _ _ _ _ _ V).
      + intros j W3 vs vs' L3 F3 Vs. rewrite <- !Move. apply Rest; [lia|eauto using future_trans|].
        constructor; [|exact Vs]. eapply values_mono; eauto.
  Qed.

  (** ** Data *)

  Lemma values_truth n W b : values n W TBool (truth b) (truth b).
  Proof. apply built_data with [[]; []] []; [easy|now destruct b|constructor]. Qed.

  Lemma values_unit n W : values n W TUnit unit_value unit_value.
  Proof. apply built_data with [[]] []; [easy|easy|constructor]. Qed.

  Lemma values_int_inv n W v v' : values n W TInt v v' -> exists z, v = Int z /\ v' = Int z.
  Proof. inversion 1. eauto. Qed.

  Lemma values_truth_inv n W v v' : values n W TBool v v' -> exists b, v = truth b /\ v' = truth b.
  Proof.
    inversion 1 as [| | |? c ? ? fields ? ? D N Vs|]; subst. injection D as <-.
    destruct c as [|[|[|c]]]; try discriminate; injection N as <-; inversion Vs; [now exists true|now exists false].
  Qed.

  Lemma built_comparable F W :
    (forall T v v', built Σ F W T v v' -> comparable Σ T -> v' = v /\ is_data v = true) /\
    (forall Ts vs vs', all_built Σ F W Ts vs vs' -> Forall (comparable Σ) Ts -> vs' = vs /\ forallb is_data vs = true).
  Proof.
    apply built_mutind; auto.
    - intros A B f f' _ _ _ []. constructor.
    - intros A l l' i _ _ []. constructor.
    - intros d c As constructors fields vs vs' D N _ IH C. destruct IH as [-> Data]; [|easy].
      apply Forall_map, Forall_forall. eauto using comparable_field, nth_error_In.
    - intros v v' _ _ []. eapply opaque_argument; [now left|constructor].
    - intros A As v v' vs vs' _ IH _ IHs C. inversion_clear C. cbn.
      destruct IH as [-> D], IHs as [-> Ds]; auto. split; [easy|now apply andb_true_iff].
  Qed.

  (** Related values with no function and no cell in their type are the same data. *)
  Lemma values_comparable n W T v v' : values n W T v v' -> comparable Σ T -> v' = v /\ is_data v = true.
  Proof. apply built_comparable. Qed.

  Lemma all_values_one n W A vs vs' :
    all_values n W [A] vs vs' -> exists v v', vs = [v] /\ vs' = [v'] /\ values n W A v v'.
  Proof. inversion 1 as [|? ? ? ? ? ? V Vs]. inversion Vs. eauto. Qed.

  Lemma all_values_two n W A B vs vs' : all_values n W [A; B] vs vs' ->
    exists v v' w w', vs = [v; w] /\ vs' = [v'; w'] /\ values n W A v v' /\ values n W B w w'.
  Proof.
    inversion 1 as [|? ? ? ? ? ? V Vs]; subst. apply all_values_one in Vs as (w & w' & -> & -> & ?). eauto 8.
  Qed.

  Lemma terms_primitive n W p As B vs vs' : operation Σ (Primitive p) As B -> all_values n W As vs vs' ->
    terms n W B (Op (Primitive p) vs) (Op (Primitive p) vs').
  Proof.
    intros O Vs. enough (vs' = vs /\ exists r, operate p vs = Some r /\ terms n W B r r) as (-> & r & R & H)
      by (apply terms_contract with r r; auto using by_operate).
    assert (Number : forall z, terms n W TInt (Int z) (Int z)) by (intros; apply terms_value; constructor).
    assert (Truth : forall b, terms n W TBool (truth b) (truth b)) by auto using terms_value, values_truth.
    inversion O as [| | | |? I| | |? A I C|? I|]; subst.
    - apply all_values_two in Vs as (v & v' & w & w' & -> & -> & (x & -> & ->)%values_int_inv & (y & -> & ->)%values_int_inv).
      split; [easy|]. destruct I as [<-|[<-|[<-|[<-|[<-|[]]]]]]; cbn; eexists; (split; [reflexivity|]); auto;
        destruct (Z.eqb y 0); auto using terms_omega.
    - apply all_values_one in Vs as (v & v' & -> & -> & (x & -> & ->)%values_int_inv). cbn. eauto.
    - apply all_values_one in Vs as (v & v' & -> & -> & (b & -> & ->)%values_truth_inv). cbn. eauto.
    - apply all_values_two in Vs as (v & v' & w & w' & -> & -> & V1 & V2).
      destruct (values_comparable _ _ _ _ _ V1 C) as [-> D1], (values_comparable _ _ _ _ _ V2 C) as [-> D2].
      split; [easy|]. destruct I as [<-|[<-|[]]]; cbn; rewrite D1, D2; cbn; eauto.
    - apply all_values_two in Vs as (v & v' & w & w' & -> & -> & (x & -> & ->)%values_int_inv & (y & -> & ->)%values_int_inv).
      split; [easy|]. destruct I as [<-|[<-|[<-|[<-|[]]]]]; cbn; eauto.
  Qed.
End Compatibility.
