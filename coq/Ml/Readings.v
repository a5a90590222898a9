(** What a condition says of stores that hold known values. It may read cells and call measures, and has no other effect.
    In a condition, [Op Hole [t]] is [old t], and [Op Hole []] is [depth]. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Operations.

(** Some cells at one time, and for an island how many calls wait. *)
Record moment (N : Type) := Moment { content : nat -> option term; depth : option N }.
Arguments Moment {N}.
Arguments content {N}.
Arguments depth {N}.

Definition no_moment {N} : moment N := Moment (fun _ => None) None.

Definition and_then {A B} (a : option A) (next : A -> option B) : option B := match a with Some a => next a | None => None end.
Notation "'given' x <- a ; next" := (and_then a (fun x => next)) (at level 200, x name, a at level 100, next at level 200).

Fixpoint all_of {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with [] => Some [] | a :: l => given b <- f a; given bs <- all_of f l; Some (b :: bs) end.

Definition is_rec (t : term) : bool := match t with Op Rec _ => true | _ => false end.
Definition as_cell (t : term) : option nat := match t with Op (Cell l) [] => Some l | _ => None end.

(** The calls of measures whose results are known. Any other is unfolded. *)
Definition table := term -> term -> option Z.

Fixpoint read (known : table) (fuel : nat) (now : moment Z) (old : option (moment Z)) (t : term) : option term :=
  match fuel with
  | 0 => None
  | S fuel =>
      let part := read known fuel now old in
      if is_value t then Some t else
      match t with
      | App f a =>
          given f <- part f; given a <- part a;
          if is_rec f then
            match known f a with Some n => Some (Int n) | None => given body <- applied f a; read known fuel no_moment None body end
          else given body <- applied f a; part body
      | Op (Construct d c) ts => option_map (Op (Construct d c)) (all_of part ts)
      | Op (Primitive p) ts => given vs <- all_of part ts; outcome p vs
      | Op (Match d) (subject :: branches) => given v <- part subject; given branch <- taken d v branches; part branch
      | Op Read [cell] => given v <- part cell; given l <- as_cell v; content now l
      | Op Hole [inner] => given earlier <- old; read known fuel earlier None inner
      | Op Hole [] => option_map Int (depth now)
      | _ => None
      end
  end.

(** ** Measures

    Any [rec] has a value at any argument: unfold it, with the values at smaller arguments known. If that fails, it is 0. *)

Definition deepest : nat := 100 * 1000.
Arguments deepest : simpl never.

Fixpoint size (v : term) : nat := match v with Op _ vs => S (list_sum (map size vs)) | _ => 1 end.

Definition unfolded (known : table) (fuel : nat) (measure v : term) : Z :=
  match (given body <- applied measure v; read known fuel no_moment None body) with Some (Int n) => n | _ => 0 end.

Fixpoint below (bound : nat) : table := fun measure v =>
  match bound with
  | 0 => None
  | S bound => if size v =? bound then Some (unfolded (below bound) deepest measure v) else below bound measure v
  end.

Definition measure_at (measure v : term) : Z := unfolded (below (size v)) deepest measure v.

Definition reading : moment Z -> option (moment Z) -> term -> option term := read (fun m v => Some (measure_at m v)) deepest.

Lemma below_spec bound measure v : below bound measure v = if size v <? bound then Some (measure_at measure v) else None.
Proof.
  induction bound as [|bound IH]; [easy|]. cbn [below]. rewrite IH. unfold measure_at.
  destruct (Nat.eqb_spec (size v) bound) as [->|]; [now rewrite (proj2 (Nat.ltb_lt bound (S bound))) by lia|].
  destruct (Nat.ltb_spec (size v) bound), (Nat.ltb_spec (size v) (S bound)); trivial; lia.
Qed.

(** ** Measures that are never negative *)

(** The term is not negative, if no call of the variable [f] is. *)
Inductive positive : nat -> term -> Prop :=
| positive_int f n : (0 <= n)%Z -> positive f (Int n)
| positive_call f t : positive f (App (Var f) t)
| positive_lam f t : positive (S f) t -> positive f (Lam t)
| positive_operation f p t s : p = Add \/ p = Multiply -> positive f t -> positive f s -> positive f (Op (Primitive p) [t; s])
| positive_match f d t branches : Forall (positive f) branches -> positive f (Op (Match d) (t :: branches)).

Lemma positive_opened (measure : term) vs : forall f t sigma body, positive f t -> sigma f = measure ->
  under_binders (length vs) t = Some body -> exists g, positive g body /\ extend_all vs sigma g = measure.
Proof.
  induction vs as [|v vs IH]; simpl; intros f t sigma body P E U; [injection U as <-; eauto|].
  destruct P; try easy. now apply (IH _ _ (extend v sigma) _ P).
Qed.

Lemma positive_binders n : forall f t sigma body, positive f t ->
  under_binders n (subst sigma t) = Some body -> exists body, under_binders n t = Some body.
Proof. induction n; simpl; intros f t sigma body P; [eauto|]. destruct P; try easy. simpl. eauto. Qed.

Section Positive.
  Variables (body : term) (known : table).
  Let measure := Op Rec [Lam (Lam body)].
  Hypothesis body_positive : positive 1 body.
  Hypothesis known_positive : forall v n, known measure v = Some n -> (0 <= n)%Z.

  Lemma read_positive fuel : forall f t sigma now old n, positive f t -> sigma f = measure ->
    read known fuel now old (subst sigma t) = Some (Int n) -> (0 <= n)%Z.
  Proof.
    induction fuel as [|fuel IH]; [easy|]. intros f t sigma now old n P E.
    destruct P as [f m|f t|f t|f p t s O T U|f d t branches B]; cbn [subst map read is_value all_of]; try easy.
    - now intros [= <-].
    - rewrite E. destruct (read known fuel now old measure) as [g|] eqn:G; [|easy].
      assert (g = measure) as -> by (destruct fuel; [easy|now injection G]).
      destruct (read _ _ _ _ (subst sigma t)) as [v|]; [|easy]. cbn [and_then]. change (is_rec measure) with true. cbv iota.
      destruct (known measure v) eqn:K; [intros [= <-]; eauto|]. now apply (IH 1 body).
    - destruct (read _ _ _ _ (subst sigma t)) as [v|] eqn:V; [|easy]. destruct (read _ _ _ _ (subst sigma s)) as [w|] eqn:W; [|easy].
      destruct O as [-> | ->], v; try easy; destruct w; try easy; intros [= <-];
        apply (IH f) in V, W; trivial; nia.
    - destruct (read _ _ _ _ (subst sigma t)) as [[| | | |[d' c| | | | | | | | |] vs]|]; try easy. cbn [and_then taken].
      destruct (d =? d'); [|easy]. rewrite nth_error_map. destruct (nth_error branches c) as [branch|] eqn:N; [|easy].
      apply nth_error_In, (proj1 (Forall_forall _ _) B) in N. cbn [option_map]. unfold opened.
      destruct (under_binders _ (subst sigma branch)) eqn:U; [|easy]. destruct (positive_binders _ _ _ _ _ N U) as [inner I].
      rewrite (under_binders_subst _ _ _ _ I) in U. injection U as <-. cbn [option_map and_then]. rewrite subst_branch.
      destruct (positive_opened _ _ _ _ _ _ N E I) as (g & ? & ?). now apply (IH g).
  Qed.

  Lemma unfolded_positive fuel v : (0 <= unfolded known fuel measure v)%Z.
  Proof.
    unfold unfolded. destruct (and_then _ _) as [[]|] eqn:E; try easy. now apply (read_positive _ 1 body) in E.
  Qed.
End Positive.

Theorem measure_positive body v : positive 1 body -> (0 <= measure_at (Op Rec [Lam (Lam body)]) v)%Z.
Proof.
  intros P. apply unfolded_positive; [easy|]. generalize (size v). clear v.
  intros bound. induction bound as [|bound IH]; intros v n; [easy|]. cbn [below]. generalize deepest. intros fuel.
  destruct (_ =? _); [|apply IH]. intros [= <-]. now apply unfolded_positive.
Qed.
