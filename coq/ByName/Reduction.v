(** * Reduction by name, on the kernel's terms

    [lazy] and [head] share one theory, which is about weak head steps. *)

From Diacritic.Kernel Require Export Rules Separation.

Inductive variant := Lazy | Head.

Definition is_foreign (t : term) : bool := match t with Var _ | Lam _ | App _ _ => false | _ => true end.

(** A construct of another calculus loops, which spares every proof a case. No term of a statement has one. *)
Inductive weak_step : rel term :=
| beta t s : weak_step (App (Lam t) s) (open t s)
| in_function t u s : weak_step t u -> weak_step (App t s) (App u s)
| foreign_loop t : is_foreign t = true -> weak_step t t.

Notation "t -->* s" := (star weak_step t s) (at level 70).

Inductive step (v : variant) : rel term :=
| weakly t u : weak_step t u -> step v t u
| under_binder t u : v = Head -> step v t u -> step v (Lam t) (Lam u).

(** [x t1 .. tn] *)
Inductive neutral (x : nat) : term -> Prop :=
| neutral_var : neutral x (Var x)
| neutral_app n t : neutral x n -> neutral x (App n t).

(** A head normal form with at most [k] binders in front. *)
Inductive head_normal : nat -> term -> Prop :=
| head_neutral k x n : neutral x n -> head_normal k n
| head_lam k h : head_normal k h -> head_normal (S k) (Lam h).

Global Hint Constructors weak_step step neutral head_normal : core.

(** ** A term has exactly one of three forms *)

Lemma forms t : (exists u, weak_step t u) \/ (exists body, t = Lam body) \/ (exists x, neutral x t).
Proof.
  induction t as [| | t [[u H] | [[body ->] | [x H]]] s _ | | | | | | | |]; eauto;
    left; eexists; now apply foreign_loop.
Qed.

Lemma lam_normal t : normal weak_step (Lam t).
Proof. intros u H. now inversion H. Qed.

Lemma neutral_normal x n : neutral x n -> normal weak_step n.
Proof. induction 1 as [| n t Hn IH]; intros u H; inversion H; subst; try easy. eapply IH; eassumption. Qed.

Lemma neutral_unique x y n : neutral x n -> neutral y n -> x = y.
Proof. induction 1; inversion 1; auto. Qed.

Lemma weak_step_deterministic : deterministic weak_step.
Proof.
  intros t u u' H. revert u'.
  induction H as [| t u s Hstep IH |]; intros u' H'; inversion H'; subst; try easy;
    try (edestruct lam_normal; eassumption).
  f_equal. auto.
Qed.

Lemma head_normal_weakly k h : head_normal k h -> normal weak_step h.
Proof. intros []; eauto using neutral_normal, lam_normal. Qed.

Lemma head_normal_normal v k h : head_normal k h -> normal (step v) h.
Proof.
  induction 1 as [k x n Hn | k h _ IH]; intros u H; inversion H; subst; try easy.
  - eapply neutral_normal; eassumption.
  - eapply lam_normal; eassumption.
  - eapply IH; eassumption.
Qed.

(** ** Under contexts and substitutions *)

Lemma foreign_subst sigma t : is_foreign t = true -> is_foreign (subst sigma t) = true.
Proof. now destruct t. Qed.

Lemma weak_step_subst sigma t u : weak_step t u -> weak_step (subst sigma t) (subst sigma u).
Proof. induction 1; rewrite ?subst_open; cbn; auto using foreign_subst. Qed.

Lemma star_subst sigma t u : t -->* u -> subst sigma t -->* subst sigma u.
Proof. apply star_map, weak_step_subst. Qed.

Lemma star_function t u s : t -->* u -> App t s -->* App u s.
Proof. apply (star_map weak_step weak_step (fun t => App t s)). auto. Qed.

Lemma star_beta t body s : t -->* Lam body -> App t s -->* open body s.
Proof. intros H. eapply star_trans; [apply star_function, H | apply star_one, beta]. Qed.

Lemma weak_step_plug E : pure ByName E -> forall t u, weak_step t u -> weak_step (plug E t) (plug E u).
Proof. induction 1 as [| [] E Hf _ IH]; try easy. intros t u H. now apply IH, in_function. Qed.

Lemma neutral_subst sigma x y n : neutral x n -> neutral y (sigma x) -> neutral y (subst sigma n).
Proof. induction 1; cbn; auto. Qed.

Lemma substitutable_by_name sigma : substitutable ByName sigma.
Proof. easy. Qed.

Global Hint Resolve substitutable_by_name : core.

(** ** A term applied to a fresh variable *)

Lemma weak_step_applied t u : weak_step t u -> weak_step (applied t) (applied u).
Proof. intros H. apply in_function. rewrite !lift_subst. now apply weak_step_subst. Qed.

Lemma star_applied t u : t -->* u -> applied t -->* applied u.
Proof. apply star_map, weak_step_applied. Qed.

Lemma applied_lam t : weak_step (applied (Lam t)) t.
Proof. rewrite <- (open_fresh t) at 2. apply beta. Qed.

Lemma neutral_applied x n : neutral x n -> neutral (S x) (applied n).
Proof. intros H. constructor. rewrite lift_subst. apply (neutral_subst _ _ _ _ H). constructor. Qed.

(** ** Head normal forms *)

Lemma head_normal_wider k h : head_normal k h -> head_normal (S k) h.
Proof. induction 1; eauto. Qed.

Lemma neutral_of_subst sigma t y : neutral y (subst sigma t) -> exists x, neutral x t.
Proof.
  induction t as [| | t IH s _ | | | | | | | |]; [eauto | inversion 1; subst ..].
  destruct IH; eauto.
Qed.

Lemma neutral_of_head sigma x y n : neutral x n -> neutral y (subst sigma n) -> neutral y (sigma x).
Proof. induction 1; [easy | inversion 1; auto]. Qed.

Lemma head_normal_of_subst t : forall k sigma, head_normal k (subst sigma t) -> head_normal k t.
Proof.
  induction t as [| t IH | | | | | | | | |]; intros k sigma H; [eauto | inversion H; subst; try easy ..]; [eauto |].
  edestruct (neutral_of_subst sigma (App t1 t2)); eauto.
Qed.

Lemma head_normal_function k t s : head_normal k (App t s) -> head_normal k t.
Proof. inversion 1 as [? x ? Hn |]. inversion Hn. eauto. Qed.
