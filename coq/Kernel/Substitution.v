(** * Renaming and simultaneous substitution

    The laws take their equations pointwise, so that no axiom about functions is needed. *)

From Diacritic.Kernel Require Export Term.

Definition extend {A} (a : A) (f : nat -> A) (x : nat) : A := match x with 0 => a | S x => f x end.
Infix ".:" := extend (at level 55, right associativity).

Definition under (xi : nat -> nat) : nat -> nat := 0 .: fun x => S (xi x).

Fixpoint rename (xi : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (rename (under xi) t)
  | App t s => App (rename xi t) (rename xi s)
  | Shift | Callcc | Do _ => t
  | Reset t => Reset (rename xi t)
  | Abort c t => Abort c (rename xi t)
  | Handle t cs r => Handle (rename xi t) (on_clauses (rename (under (under xi))) cs) (rename (under xi) r)
  | Unknown u ts => Unknown u (map (rename xi) ts)
  | Plug e t => Plug e (rename xi t)
  end.

Definition lift : term -> term := rename S.

Definition substitution := nat -> term.
Definition lifted (sigma : substitution) : substitution := fun x => lift (sigma x).
Definition up (sigma : substitution) : substitution := Var 0 .: lifted sigma.

Fixpoint subst (sigma : substitution) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (subst (up sigma) t)
  | App t s => App (subst sigma t) (subst sigma s)
  | Shift | Callcc | Do _ => t
  | Reset t => Reset (subst sigma t)
  | Abort c t => Abort c (subst sigma t)
  | Handle t cs r => Handle (subst sigma t) (on_clauses (subst (up (up sigma))) cs) (subst (up sigma) r)
  | Unknown u ts => Unknown u (map (subst sigma) ts)
  | Plug e t => Plug e (subst sigma t)
  end.

(** [t{v/x}], where [t] is the body of the binder of [x]. *)
Definition open (t v : term) : term := subst (v .: Var) t.

Definition renaming (xi : nat -> nat) : substitution := fun x => Var (xi x).

(** Proves an equation by induction on [t]. [binder] carries its hypothesis under a binder. *)
Ltac by_term t binder :=
  induction t using term_induction; intros; cbn [rename subst]; auto; f_equal; try memberwise; auto using binder.

Lemma rename_as_subst t : forall xi sigma, (forall x, Var (xi x) = sigma x) -> rename xi t = subst sigma t.
Proof.
  assert (binder : forall xi sigma, (forall x, Var (xi x) = sigma x) -> forall x, Var (under xi x) = up sigma x).
  { intros xi sigma H [| x]; cbn; unfold lifted; now rewrite <- ?H. }
  by_term t binder.
Qed.

Lemma rename_subst xi t : rename xi t = subst (renaming xi) t.
Proof. now apply rename_as_subst. Qed.

Lemma subst_identity t : forall sigma, (forall x, sigma x = Var x) -> subst sigma t = t.
Proof.
  assert (binder : forall sigma, (forall x, sigma x = Var x) -> forall x, up sigma x = Var x).
  { intros sigma H [| x]; cbn; unfold lifted; now rewrite ?H. }
  by_term t binder.
Qed.

Lemma subst_of_rename t : forall xi sigma tau,
  (forall x, sigma (xi x) = tau x) -> subst sigma (rename xi t) = subst tau t.
Proof.
  assert (binder : forall xi sigma tau,
    (forall x, sigma (xi x) = tau x) -> forall x, up sigma (under xi x) = up tau x).
  { intros xi sigma tau H [| x]; cbn; unfold lifted; now rewrite ?H. }
  by_term t binder.
Qed.

Lemma rename_under_lift xi t : rename (under xi) (lift t) = lift (rename xi t).
Proof.
  unfold lift. rewrite (rename_subst (under xi)), (rename_subst S (rename xi t)).
  now rewrite !(subst_of_rename t _ _ (renaming (fun x => S (xi x)))).
Qed.

Lemma rename_of_subst t : forall xi sigma tau,
  (forall x, rename xi (sigma x) = tau x) -> rename xi (subst sigma t) = subst tau t.
Proof.
  assert (binder : forall xi sigma tau,
    (forall x, rename xi (sigma x) = tau x) -> forall x, rename (under xi) (up sigma x) = up tau x).
  { intros xi sigma tau H [| x]; cbn; unfold lifted; now rewrite ?rename_under_lift, ?H. }
  by_term t binder.
Qed.

Lemma subst_up_lift sigma t : subst (up sigma) (lift t) = lift (subst sigma t).
Proof. unfold lift. now rewrite (subst_of_rename t _ _ (lifted sigma)), (rename_of_subst t _ _ (lifted sigma)). Qed.

Lemma subst_of_subst t : forall rho sigma tau,
  (forall x, subst rho (sigma x) = tau x) -> subst rho (subst sigma t) = subst tau t.
Proof.
  assert (binder : forall rho sigma tau,
    (forall x, subst rho (sigma x) = tau x) -> forall x, subst (up rho) (up sigma x) = up tau x).
  { intros rho sigma tau H [| x]; cbn; unfold lifted; now rewrite ?subst_up_lift, ?H. }
  by_term t binder.
Qed.

(** ** The same laws, for rewriting *)

Definition after (rho sigma : substitution) : substitution := fun x => subst rho (sigma x).

Lemma subst_var t : subst Var t = t.
Proof. now apply subst_identity. Qed.

Lemma subst_subst rho sigma t : subst rho (subst sigma t) = subst (after rho sigma) t.
Proof. now apply subst_of_subst. Qed.

Lemma lift_subst t : lift t = subst (renaming S) t.
Proof. apply rename_subst. Qed.

Lemma subst_extend_lift v sigma t : subst (v .: sigma) (lift t) = subst sigma t.
Proof. now apply subst_of_rename. Qed.

Lemma open_lift t v : open (lift t) v = t.
Proof. unfold open. now rewrite subst_extend_lift, subst_var. Qed.

Lemma open_up sigma t v : open (subst (up sigma) t) v = subst (v .: sigma) t.
Proof. apply subst_of_subst. intros [| x]; [reflexivity | apply open_lift]. Qed.

Lemma subst_open sigma t v : subst sigma (open t v) = open (subst (up sigma) t) (subst sigma v).
Proof. rewrite open_up. apply subst_of_subst. now intros [| x]. Qed.

(** The body of [lift (Lam t)], at the fresh variable. *)
Lemma open_fresh t : open (rename (under S) t) (Var 0) = t.
Proof. unfold open. rewrite (subst_of_rename t _ _ Var); [apply subst_var | now intros [| x]]. Qed.

(** ** Values *)

Definition values (sigma : substitution) := forall x, value (sigma x).

Lemma is_value_subst sigma t : values sigma -> is_value (subst sigma t) = is_value t.
Proof. intros H. destruct t; try reflexivity. apply H. Qed.

Lemma value_subst sigma v : values sigma -> value v -> value (subst sigma v).
Proof. intros H Hv. unfold value. now rewrite is_value_subst. Qed.

Lemma value_lift v : value v -> value (lift v).
Proof. now destruct v. Qed.

Lemma value_var x : value (Var x).
Proof. reflexivity. Qed.

Lemma value_lam t : value (Lam t).
Proof. reflexivity. Qed.

Lemma values_var : values Var.
Proof. easy. Qed.

Lemma values_renaming xi : values (renaming xi).
Proof. easy. Qed.

Lemma values_extend v sigma : value v -> values sigma -> values (v .: sigma).
Proof. intros Hv H [| x]; cbn; auto. Qed.

Lemma values_lifted sigma : values sigma -> values (lifted sigma).
Proof. intros H x. apply value_lift, H. Qed.

Lemma values_up sigma : values sigma -> values (up sigma).
Proof. intros H. now apply values_extend, values_lifted. Qed.

Global Hint Resolve value_subst value_lift value_var value_lam
  values_var values_renaming values_extend values_lifted values_up : core.
