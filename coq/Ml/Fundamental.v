(** The fundamental lemma: a well-typed context takes related terms to related terms. It holds in every
    world, so also where the left side runs alone. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Cells.

Lemma Forall2_nth_error {A B} (R : A -> B -> Prop) l m : Forall2 R l m ->
  forall k b, nth_error m k = Some b -> exists a, nth_error l k = Some a /\ R a b.
Proof. induction 1; intros [|k] b; cbn; try easy; [intros [= <-]|]; eauto. Qed.

Section Fundamental.
  Variables (Σ : signature) (covered : bool) (claimed : typings) (t t' : term).
  Hypothesis related : forall As B, claimed As B -> approximates Σ covered (assume As empty) t t' B.

  Notation values := (values Σ).
  Notation terms := (terms Σ).
  Notation substitutions := (substitutions Σ).

  Lemma substitutions_extend n W Γ γ γ' (types : type -> Prop) v v' : substitutions n W Γ γ γ' ->
    (forall A, types A -> values n W A v v') -> substitutions n W (extend types Γ) (extend v γ) (extend v' γ').
  Proof. intros G V [|x]; cbn; auto. Qed.

  Lemma substitutions_one n W Γ γ γ' A v v' : substitutions n W Γ γ γ' -> values n W A v v' ->
    substitutions n W (extend (eq A) Γ) (extend v γ) (extend v' γ').
  Proof. intros G V. apply substitutions_extend; [easy|]. now intros ? <-. Qed.

  Lemma substitutions_assume n W As vs vs' : all_values Σ n W As vs vs' -> forall Γ γ γ',
    substitutions n W Γ γ γ' -> substitutions n W (assume As Γ) (extend_all vs γ) (extend_all vs' γ').
  Proof. induction 1 as [|A As v v' vs vs' V _ IH]; intros Γ γ γ' G; [easy|]. now apply IH, substitutions_one. Qed.

  (** A value must be related as a value, since [let] may bind it at many types at once. *)
  Definition fits n W γ γ' C A :=
    terms n W A (subst γ (fill C t)) (subst γ' (fill C t')) /\
    (is_value C = true -> values n W A (subst γ (fill C t)) (subst γ' (fill C t'))).

  Definition sound Γ C A :=
    forall n W γ γ', future (first_world covered) W -> substitutions n W Γ γ γ' -> fits n W γ γ' C A.

  Lemma fits_value n W γ γ' C A : values n W A (subst γ (fill C t)) (subst γ' (fill C t')) -> fits n W γ γ' C A.
  Proof. split; auto using terms_value. Qed.

  Lemma sound_lasting Γ C A n W γ γ' : sound Γ C A -> future (first_world covered) W ->
    substitutions n W Γ γ γ' -> lasting Σ n W (subst γ (fill C t)) (subst γ' (fill C t')) A.
  Proof. intros H R G m W' L F. apply H; eauto using future_trans, substitutions_mono. Qed.

  Lemma sound_lam Γ C A B : sound (extend (eq A) Γ) C B -> sound Γ (Lam C) (TFunction A B).
  Proof.
    intros H n W γ γ' R G. apply fits_value, values_function; try easy. intros m W' a a' L F V. cbn.
    do 2 eexists. split; [eauto using by_beta, left_value|]. split; [eauto using by_beta, right_value|].
    rewrite (subst_beta _ _ γ), (subst_beta _ _ γ'). apply H; [eauto using future_trans|].
    apply substitutions_one; eauto using substitutions_mono, Nat.lt_le_incl.
  Qed.

  Lemma sound_rec Γ C A B : sound (extend (eq A) (extend (eq (TFunction A B)) Γ)) C B ->
    sound Γ (Op Rec [Lam (Lam C)]) (TFunction A B).
  Proof.
    intros H n W γ γ' R G. apply fits_value. revert W R G. induction n as [n IH] using lt_wf_ind. intros W R G.
    apply values_function; try easy. intros m W' a a' L F V.
    assert (R' : future (first_world covered) W') by eauto using future_trans.
    assert (G' : substitutions m W' Γ γ γ') by eauto using substitutions_mono, Nat.lt_le_incl.
    specialize (IH m L W' R' G'). cbn [fill subst map] in *.
    do 2 eexists. split; [eauto using by_rec, left_value|]. split; [eauto using by_rec, right_value|].
    rewrite (subst_rec _ _ _ γ), (subst_rec _ _ _ γ'). apply H; auto using substitutions_one.
  Qed.

  Lemma sound_let Γ C v (types : type -> Prop) A B : is_value v = true -> types A ->
    (forall A, types A -> sound Γ v A) -> sound (extend types Γ) C B -> sound Γ (App (Lam C) v) B.
  Proof.
    intros V HA Hv H n W γ γ' R G. split; [|easy]. cbn.
    assert (Vs : forall A, types A -> values n W A (subst γ (fill v t)) (subst γ' (fill v t')))
      by (intros; now apply Hv).
    eapply terms_contract; [eauto using by_beta, left_value|eauto using by_beta, right_value|].
    rewrite (subst_beta _ _ γ), (subst_beta _ _ γ'). apply H; auto using substitutions_extend.
  Qed.

  Lemma sound_op Γ o Cs As B : operation Σ o As B -> Forall2 (sound Γ) Cs As -> sound Γ (Op o Cs) B.
  Proof.
    intros O H n W γ γ' R G. unfold fits.
    assert (Fill : forall u, fill (Op o Cs) u = Op o (map (fun C => fill C u) Cs)) by now destruct O.
    rewrite !Fill. clear Fill. cbn [subst]. split.
    - assert ((forall k, is_operand o k = true) \/ o = Omega /\ As = []) as [Operands|[-> ->]] by (destruct O; auto).
      + eapply (terms_operands Σ n W o B As _ _ Operands) with (done := []) (done' := []); auto using future_refl.
        * clear O. induction H; constructor; eauto using sound_lasting.
        * intros. eapply terms_operation; eauto.
      + inversion H. apply terms_omega.
    - destruct O as [d c As constructors fields D N| | | | | | | | |]; try easy. cbn. intros V.
      econstructor; eauto. clear N. induction H as [|C A Cs Bs HC _ IH]; [constructor|].
      apply andb_prop in V as [V Vs]. constructor; [now apply HC|auto].
  Qed.

  Lemma sound_match Γ d As constructors C branches B :
    declaration Σ d = Some constructors -> sound Γ C (TData d As) ->
    Forall2 (fun branch fields => exists body, under_binders (length fields) branch = Some body /\
      sound (assume (map (instantiate As) fields) Γ) body B) branches constructors ->
    sound Γ (Op (Match d) (C :: branches)) B.
  Proof.
    intros D HC H n W γ γ' R G. split; [|easy]. cbn.
    eapply (terms_frame Σ n W _ B (OperandOf (Match d) [] _) (OperandOf (Match d) [] _)); [easy|easy|now apply HC|].
    intros m W' v v' L F V. inversion V as [| | |? c ? others fields vs vs' D' N Vs|]; subst;
      [|apply (nth_error_bound Σ) in D; lia].
    replace others with constructors in N by congruence.
    destruct (Forall2_nth_error _ _ _ H _ _ N) as (branch & Nth & body & U & Hbody).
    destruct (proj2 (built_values _ _ _) _ _ _ Vs) as (Vl & Vr & Ll & Lr). rewrite map_length in Ll, Lr.
    assert (Taken : forall σ u ws h, forallb is_value ws = true -> length ws = length fields ->
      contracts h (Op (Match d) (Op (Construct d c) ws :: map (subst σ) (map (fun C => fill C u) branches)))
        h (subst (extend_all ws σ) (fill body u))).
    { intros σ u ws h Vw Lw. rewrite <- subst_branch. eapply by_match; [easy|do 2 apply map_nth_error; exact Nth|].
      apply under_binders_subst, under_binders_fill. now rewrite Lw. }
    eapply terms_contract; [intros; now apply Taken..|].
    apply Hbody; eauto using future_trans, substitutions_assume, substitutions_mono.
  Qed.

  Theorem fundamental Γ C A : typed Σ claimed Γ C A -> approximates Σ covered Γ (fill C t) (fill C t') A.
  Proof.
    intros T. enough (H : sound Γ C A) by (intros n W γ γ' R G; now apply H).
    revert Γ C A T. apply typed_induction.
    - intros Γ x A X n W γ γ' _ G. now apply fits_value, G.
    - exact sound_lam.
    - intros Γ C D A B HC HD n W γ γ' R G. split; [|easy].
      eapply terms_app; [now apply HC|eapply sound_lasting; eauto].
    - exact sound_let.
    - intros Γ z n W γ γ' _ _. apply fits_value. constructor.
    - exact sound_rec.
    - exact sound_op.
    - exact sound_match.
    - intros Γ As B Hole Sub n W γ γ' R G. split; [|easy]. apply (related As B Hole); [easy|].
      intros x A X. auto.
  Qed.
End Fundamental.
