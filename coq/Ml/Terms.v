(** * Terms of [ml]: induction, equality, substitution, and first facts about types *)

From Coq Require Import List Bool Arith ZArith Lia.
From Diacritic.Ml Require Import Statement.

(** ** Induction through lists of children *)

Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) -> (forall t, P t -> P (Lam t)) -> (forall t s, P t -> P s -> P (App t s)) ->
  (forall n, P (Int n)) -> (forall o ts, Forall P ts -> P (Op o ts)) -> forall t, P t.
Proof.
  intros Hvar Hlam Happ Hint Hop. fix IH 1. intros [x|t|t s|n|o ts].
  - apply Hvar.
  - apply Hlam, IH.
  - apply Happ; apply IH.
  - apply Hint.
  - apply Hop. induction ts; constructor; [apply IH|assumption].
Qed.

Lemma type_induction (P : type -> Prop) :
  P TInt -> (forall A B, P A -> P B -> P (TFunction A B)) -> (forall A, P A -> P (TRef A)) ->
  (forall d As, Forall P As -> P (TData d As)) -> (forall n, P (TParameter n)) -> forall A, P A.
Proof.
  intros Hint Hfunction Href Hdata Hparameter. fix IH 1. intros [|A B|A|d As|n].
  - apply Hint.
  - apply Hfunction; apply IH.
  - apply Href, IH.
  - apply Hdata. induction As; constructor; [apply IH|assumption].
  - apply Hparameter.
Qed.

Lemma typed_induction Σ (hole : typings) (P : environment -> term -> type -> Prop) :
  (forall (Γ : environment) x A, Γ x A -> P Γ (Var x) A) ->
  (forall Γ t A B, P (extend (eq A) Γ) t B -> P Γ (Lam t) (TFunction A B)) ->
  (forall Γ t s A B, P Γ t (TFunction A B) -> P Γ s A -> P Γ (App t s) B) ->
  (forall Γ t v (types : type -> Prop) A B, is_value v = true -> types A -> (forall A, types A -> P Γ v A) ->
    P (extend types Γ) t B -> P Γ (App (Lam t) v) B) ->
  (forall Γ n, P Γ (Int n) TInt) ->
  (forall Γ t A B, P (extend (eq A) (extend (eq (TFunction A B)) Γ)) t B -> P Γ (Op Rec [Lam (Lam t)]) (TFunction A B)) ->
  (forall Γ o ts As B, operation Σ o As B -> Forall2 (P Γ) ts As -> P Γ (Op o ts) B) ->
  (forall Γ d As constructors t branches B, declaration Σ d = Some constructors -> P Γ t (TData d As) ->
    Forall2 (fun branch fields => exists body, under_binders (length fields) branch = Some body /\
      P (assume (map (instantiate As) fields) Γ) body B) branches constructors ->
    P Γ (Op (Match d) (t :: branches)) B) ->
  (forall (Γ : environment) As B, hole As B -> (forall x A, assume As empty x A -> Γ x A) -> P Γ (Op Hole []) B) ->
  forall Γ t A, typed Σ hole Γ t A -> P Γ t A.
Proof.
  intros Hvar Hlam Happ Hlet Hint Hrec Hop Hmatch Hhole. fix IH 4.
  destruct 1 as [Γ x A H|Γ t A B H|Γ t s A B Ht Hs|Γ t v types A B V HA Hv Ht|Γ n|Γ t A B H|Γ o ts As B O H
    |Γ d As constructors t branches B D Ht H|Γ As B H HΓ].
  - apply Hvar, H.
  - apply Hlam, IH, H.
  - apply (Happ _ _ _ A); apply IH; assumption.
  - apply (Hlet _ _ _ types A B V HA); [intros A' HA'; apply IH, Hv, HA'|apply IH, Ht].
  - apply Hint.
  - apply Hrec, IH, H.
  - apply (Hop _ _ _ As B O). clear O. induction H; constructor; [apply IH|]; assumption.
  - apply (Hmatch _ _ As _ _ _ _ D); [apply IH, Ht|]. clear D.
    induction H as [|branch fields ? ? Hb]; constructor; [|assumption].
    destruct Hb as (body & U & T). exists body. split; [exact U|apply IH, T].
  - apply (Hhole _ As); assumption.
Qed.

(** ** Equality *)

Definition op_eq_dec (o p : op) : {o = p} + {o <> p}.
Proof. repeat decide equality. Defined.

Fixpoint term_eqb (t s : term) : bool :=
  match t, s with
  | Var x, Var y => x =? y
  | Lam t, Lam s => term_eqb t s
  | App t t', App s s' => term_eqb t s && term_eqb t' s'
  | Int m, Int n => Z.eqb m n
  | Op o ts, Op p ss => if op_eq_dec o p then all2 term_eqb ts ss else false
  | _, _ => false
  end.

Lemma all2_eq {A} (test : A -> A -> bool) l :
  Forall (fun a => forall b, test a b = true <-> a = b) l -> forall m, all2 test l m = true <-> l = m.
Proof.
  induction 1 as [|a l Ha _ IH]; intros [|b m]; simpl; try easy.
  rewrite andb_true_iff, Ha, IH. intuition congruence.
Qed.

Lemma term_eqb_eq t : forall s, term_eqb t s = true <-> t = s.
Proof.
  induction t as [x|t IH|t t' IH IH'|m|o ts IH] using term_induction; intros [y|s|s s'|n|p ss]; simpl; try easy.
  - rewrite Nat.eqb_eq. intuition congruence.
  - rewrite IH. intuition congruence.
  - rewrite andb_true_iff, IH, IH'. intuition congruence.
  - rewrite Z.eqb_eq. intuition congruence.
  - destruct (op_eq_dec o p); [rewrite (all2_eq _ _ IH)|]; intuition congruence.
Qed.

Lemma terms_eqb_eq ts ss : all2 term_eqb ts ss = true <-> ts = ss.
Proof. apply all2_eq, Forall_forall. intros t _. apply term_eqb_eq. Qed.

Lemma same_data_eq v : is_data v = true -> forall w, same_data v w = true <-> v = w.
Proof.
  induction v as [| | |m|o vs IH] using term_induction; try easy.
  - intros _ []; simpl; try easy. rewrite Z.eqb_eq. intuition congruence.
  - destruct o; try easy. simpl. intros D [| | | |[] ws]; try easy.
    rewrite !andb_true_iff, !Nat.eqb_eq, all2_eq; [intuition congruence|].
    rewrite forallb_forall in D. rewrite Forall_forall in *. auto.
Qed.

(** ** Substitution *)

Definition up (sigma : nat -> term) := extend (Var 0) (fun x => rename S (sigma x)).

Local Ltac children := rewrite ?map_map; apply map_ext_Forall; eapply Forall_impl; [|eassumption]; simpl; auto.

Lemma subst_ext t : forall sigma tau, (forall x, sigma x = tau x) -> subst sigma t = subst tau t.
Proof.
  induction t using term_induction; intros sigma tau E; simpl; auto; f_equal; auto; [|children].
  apply IHt. intros [|x]; simpl; congruence.
Qed.

Lemma rename_as_subst t : forall xi, rename xi t = subst (fun x => Var (xi x)) t.
Proof.
  induction t using term_induction; intros xi; simpl; f_equal; auto; [|children].
  rewrite IHt. apply subst_ext. now intros [|x].
Qed.

Lemma subst_rename t : forall sigma xi, subst sigma (rename xi t) = subst (fun x => sigma (xi x)) t.
Proof.
  induction t using term_induction; intros sigma xi; simpl; f_equal; auto; [|children].
  rewrite IHt. apply subst_ext. now intros [|x].
Qed.

Lemma rename_rename t xi zeta : rename xi (rename zeta t) = rename (fun x => xi (zeta x)) t.
Proof. now rewrite rename_as_subst, subst_rename, rename_as_subst. Qed.

Lemma rename_subst t : forall xi sigma, rename xi (subst sigma t) = subst (fun x => rename xi (sigma x)) t.
Proof.
  induction t using term_induction; intros xi sigma; simpl; f_equal; auto; [|children].
  rewrite IHt. apply subst_ext. intros [|x]; simpl; now rewrite ?rename_rename.
Qed.

Lemma subst_subst t : forall sigma tau, subst sigma (subst tau t) = subst (fun x => subst sigma (tau x)) t.
Proof.
  induction t using term_induction; intros sigma tau; simpl; f_equal; auto; [|children].
  rewrite IHt. apply subst_ext. intros [|x]; simpl; now rewrite ?subst_rename, ?rename_subst.
Qed.

Lemma subst_var t : subst Var t = t.
Proof.
  induction t using term_induction; simpl; f_equal; auto.
  - rewrite <- IHt at 2. apply subst_ext. now intros [|x].
  - rewrite <- (map_id ts) at 2. children.
Qed.

(** What a β-step makes of a body that is under a substitution. *)
Lemma subst_up t v sigma tau :
  subst (extend v tau) (subst (up sigma) t) = subst (extend v (fun x => subst tau (sigma x))) t.
Proof. rewrite subst_subst. apply subst_ext. intros [|x]; simpl; now rewrite ?subst_rename. Qed.

Lemma subst_beta t v sigma : subst (extend v Var) (subst (up sigma) t) = subst (extend v sigma) t.
Proof. rewrite subst_up. apply subst_ext. intros [|x]; simpl; now rewrite ?subst_var. Qed.

Lemma subst_rec t v f sigma :
  subst (extend v (extend f Var)) (subst (up (up sigma)) t) = subst (extend v (extend f sigma)) t.
Proof. rewrite subst_up. apply subst_ext. intros [|[|x]]; simpl; now rewrite ?subst_rename, ?subst_var. Qed.

Fixpoint ups (n : nat) (sigma : nat -> term) := match n with 0 => sigma | S n => ups n (up sigma) end.

Lemma under_binders_subst n : forall t body sigma, under_binders n t = Some body ->
  under_binders n (subst sigma t) = Some (subst (ups n sigma) body).
Proof. induction n; intros t body sigma; [simpl; congruence|]. destruct t; try easy. apply IHn. Qed.

Lemma subst_ups t vs : forall sigma tau rho, (forall x, subst tau (sigma x) = rho x) ->
  subst (extend_all vs tau) (subst (ups (length vs) sigma) t) = subst (extend_all vs rho) t.
Proof.
  induction vs as [|v vs IH]; intros sigma tau rho E; simpl.
  - rewrite subst_subst. now apply subst_ext.
  - apply IH. intros [|x]; simpl; [easy|]. rewrite subst_rename. apply E.
Qed.

Lemma subst_branch t vs sigma : subst (extend_all vs Var) (subst (ups (length vs) sigma) t) = subst (extend_all vs sigma) t.
Proof. apply subst_ups. intros x. apply subst_var. Qed.

(** ** Values *)

Lemma is_value_subst sigma t : (forall x, is_value (sigma x) = true) -> is_value (subst sigma t) = is_value t.
Proof.
  intros V. induction t as [| | | |o ts IH] using term_induction; simpl; auto.
  destruct o; auto. induction IH; simpl; congruence.
Qed.

Lemma is_value_fill C t : is_value C = true -> is_value (fill C t) = true.
Proof.
  induction C as [| | | |o Cs IH] using term_induction; try easy. destruct o; try easy. simpl.
  induction IH; simpl; rewrite ?andb_true_iff; intuition.
Qed.

Lemma data_is_value v : is_data v = true -> is_value v = true.
Proof.
  induction v as [| | | |o vs IH] using term_induction; try easy. destruct o; try easy. simpl.
  induction IH; simpl; rewrite ?andb_true_iff; intuition.
Qed.

Lemma under_binders_fill n t : forall C body, under_binders n C = Some body -> under_binders n (fill C t) = Some (fill body t).
Proof. induction n; intros C body; [simpl; congruence|]. destruct C; try easy. apply IHn. Qed.

(** ** Comparable types *)

Lemma opaque_instantiate Σ As A : opaque Σ (instantiate As A) -> opaque Σ A \/ exists B, In B As /\ opaque Σ B.
Proof.
  induction A as [| | |d Bs IH|n] using type_induction; simpl; intros O; auto using opaque_function, opaque_ref.
  - inversion O as [| |? ? A I OA|]; subst; [|eauto using opaque_field].
    apply in_map_iff in I as (B & <- & I). rewrite Forall_forall in IH.
    destruct (IH B I OA); eauto using opaque_argument.
  - destruct (nth_in_or_default n As (TParameter n)) as [I|E]; [eauto|]. rewrite E in O. auto.
Qed.

Lemma comparable_field Σ d As constructors fields A : comparable Σ (TData d As) -> declaration Σ d = Some constructors ->
  In fields constructors -> In A fields -> comparable Σ (instantiate As A).
Proof.
  intros C D I J O. apply C. destruct (opaque_instantiate _ _ _ O) as [|(B & ? & ?)]; eauto using opaque.
Qed.

Lemma declaration_more Σ more d constructors : declaration Σ d = Some constructors -> declaration (Σ ++ more) d = Some constructors.
Proof.
  destruct d as [|[|d]]; auto. unfold declaration. simpl. intros D.
  rewrite nth_error_app1; [easy|]. apply nth_error_Some. congruence.
Qed.
