(** Instances of a symbolic term: its variables get values, and its cells get other numbers. *)

From Coq Require Import List ZArith Bool.
From Diacritic.Ml Require Import Statement Terms.

Definition relocate_op (place : nat -> nat) (o : op) : op := match o with Cell l => Cell (place l) | _ => o end.

Fixpoint relocate (place : nat -> nat) (t : term) : term :=
  match t with
  | Var _ | Int _ => t
  | Lam t => Lam (relocate place t)
  | App t s => App (relocate place t) (relocate place s)
  | Op o ts => Op (relocate_op place o) (map (relocate place) ts)
  end.

Definition instance (place : nat -> nat) (sigma : nat -> term) (t : term) : term := subst sigma (relocate place t).

Local Ltac children := rewrite ?map_map; apply map_ext_Forall; eapply Forall_impl; [|eassumption]; simpl; auto.

Section Instances.
  Variable place : nat -> nat.

  Lemma relocate_rename t : forall xi, relocate place (rename xi t) = rename xi (relocate place t).
  Proof. induction t using term_induction; intros xi; simpl; f_equal; auto. children. Qed.

  Lemma relocate_subst t : forall sigma,
    relocate place (subst sigma t) = subst (fun x => relocate place (sigma x)) (relocate place t).
  Proof.
    induction t using term_induction; intros sigma; simpl; f_equal; auto; [|children].
    rewrite IHt. apply subst_ext. intros [|x]; simpl; now rewrite ?relocate_rename.
  Qed.

  Lemma is_value_relocate t : is_value (relocate place t) = is_value t.
  Proof.
    induction t as [| | | |o ts IH] using term_induction; simpl; auto.
    destruct o; simpl; auto. induction IH; simpl; congruence.
  Qed.

  Lemma under_binders_relocate n : forall t body,
    under_binders n t = Some body -> under_binders n (relocate place t) = Some (relocate place body).
  Proof. induction n; intros t body; [simpl; congruence|]. destruct t; try easy. apply IHn. Qed.

  Variable sigma : nat -> term.
  Notation instance := (instance place sigma).

  Lemma instance_op o ts : instance (Op o ts) = Op (relocate_op place o) (map instance ts).
  Proof. unfold Instances.instance. simpl. now rewrite map_map. Qed.

  Lemma instance_subst tau t : instance (subst tau t) = subst (fun x => instance (tau x)) (relocate place t).
  Proof. unfold Instances.instance. now rewrite relocate_subst, subst_subst. Qed.

  Lemma instance_data v : is_data v = true -> instance v = v.
  Proof.
    induction v as [| | | |o vs IH] using term_induction; try easy. destruct o; try easy.
    rewrite instance_op. simpl. intros D. f_equal.
    induction IH; simpl in *; [easy|]. apply andb_prop in D as []. f_equal; auto.
  Qed.

  Lemma is_value_instance t : (forall x, is_value (sigma x) = true) -> is_value (instance t) = is_value t.
  Proof. intros V. unfold Instances.instance. now rewrite is_value_subst, is_value_relocate. Qed.

  (** [t{vs}] for the body [t] of [λ x1 .. xn, t]. *)
  Definition opened (function : term) (vs : list term) : option term :=
    option_map (subst (extend_all vs Var)) (under_binders (length vs) function).

  Lemma extend_all_map {A B} (f : A -> B) l : forall g h,
    (forall x, f (g x) = h x) -> forall x, f (extend_all l g x) = extend_all (map f l) h x.
  Proof. induction l as [|a l IH]; simpl; intros g h E; [easy|]. apply IH. intros [|x]; simpl; auto. Qed.

  Lemma opened_instance function vs t :
    opened function vs = Some t -> opened (instance function) (map instance vs) = Some (instance t).
  Proof.
    unfold opened. destruct (under_binders _ function) as [body|] eqn:U; [|easy]. intros [= <-].
    apply under_binders_relocate, (under_binders_subst _ _ _ sigma) in U.
    rewrite <- (map_length instance) in U. change (instance function) with (subst sigma (relocate place function)). rewrite U. simpl. f_equal.
    rewrite subst_branch, instance_subst. apply subst_ext. intros x. symmetry. now apply extend_all_map.
  Qed.

  (** [(λ x, t) v] and [(rec f x. t) v], one step later. *)
  Definition applied (function v : term) : option term :=
    match function with Op Rec [child] => opened child [function; v] | _ => opened function [v] end.

  Lemma applied_instance function v t :
    applied function v = Some t -> applied (instance function) (instance v) = Some (instance t).
  Proof.
    destruct function as [| | | |[] [|child [|]]]; try easy.
    - apply (opened_instance _ [v]).
    - apply (opened_instance child [Op Rec [child]; v]).
  Qed.

  (** The branch of a match on the type [d] that a subject takes. *)
  Definition taken (d : nat) (subject : term) (branches : list term) : option term :=
    match subject with
    | Op (Construct d' c) vs =>
        if d =? d' then match nth_error branches c with Some branch => opened branch vs | None => None end else None
    | _ => None
    end.

  Lemma taken_instance d subject branches t :
    taken d subject branches = Some t -> taken d (instance subject) (map instance branches) = Some (instance t).
  Proof.
    destruct subject as [| | | |[] vs]; try easy. rewrite instance_op. simpl. destruct (_ =? _); [|easy].
    rewrite nth_error_map. destruct (nth_error branches c); [apply opened_instance|easy].
  Qed.
End Instances.
