(** * Values that are the same polynomial

    This is what [arith] rests on. A polynomial is taken as the function that it is, on whole numbers. *)

From Diacritic.Typed Require Export Unfolding.
From Coq Require Export ZArith.

Definition polynomial := list Z -> Z.

Fixpoint count (d : datum) : Z := match d with Tree _ (d :: _) => count d + 1 | _ => 0 end.

Section Polynomials.
  Context {D : definitions}.

  (** A type that is built like [Nat]. *)
  Record numbers := Numbers {
    number_type : nat;
    zero : nat;
    successor : nat;
    zero_fields : nth_error (constructors number_type) zero = Some [];
    successor_fields : nth_error (constructors number_type) successor = Some [Nested number_type []];
    no_other : length (constructors number_type) = 2 }.

  Inductive is_number (N : numbers) : datum -> Prop :=
  | is_zero : is_number N (Tree (Constructor (number_type N) (zero N)) [])
  | is_successor d : is_number N d -> is_number N (Tree (Constructor (number_type N) (successor N)) [d]).

  Lemma count_natural N d : is_number N d -> (0 <= count d)%Z.
  Proof. induction 1; cbn; lia. Qed.

  Lemma count_once N d : is_number N d -> forall d', is_number N d' -> count d = count d' -> d = d'.
  Proof.
    induction 1 as [| d Hd IH]; destruct 1 as [| d' Hd']; cbn; try easy; intros E.
    - apply count_natural in Hd'. lia.
    - apply count_natural in Hd. lia.
    - now rewrite (IH d') by (assumption || lia).
  Qed.

  Definition computes (N : numbers) (h : head) (p : polynomial) :=
    (forall x, takes h x -> is_number N x) /\
    forall ds d, length ds = arity h -> Forall (is_number N) ds -> yields h ds d -> is_number N d /\ count d = p (map count ds).

  Lemma zero_computes N : let h := Constructor (number_type N) (zero N) in
    (forall x, takes h x -> is_number N x) -> computes N h (fun _ => 0%Z).
  Proof.
    intros h H. split; [exact H |]. cbn. rewrite (nth_error_nth _ _ _ (zero_fields N)).
    intros [| x xs] d Hlength _ Hd; [| easy]. inversion Hd. split; constructor.
  Qed.

  Lemma successor_computes N : let h := Constructor (number_type N) (successor N) in
    (forall x, takes h x -> is_number N x) -> computes N h (fun zs => nth 0 zs 0 + 1)%Z.
  Proof.
    intros h H. split; [exact H |]. cbn. rewrite (nth_error_nth _ _ _ (successor_fields N)).
    intros [| x [| y ys]] d Hlength; try discriminate Hlength. intros Hx%Forall_inv. inversion 1. split; now constructor.
  Qed.

  Lemma computed N h p env es d : computes N h p -> length es = arity h -> means env (call h es) d ->
    exists ds, Forall2 (means env) es ds /\ Forall (is_number N) ds /\ is_number N d /\ count d = p (map count ds).
  Proof.
    intros [Htakes H] Hlength (ds & Hds & Hd & Hnumbers)%means_call; [| lia]. exists ds.
    apply (Forall_impl _ Htakes) in Hnumbers. rewrite (same_length _ _ _ Hds) in Hlength. auto.
  Qed.

  (** Each of the values is a polynomial in the [atoms]. *)
  Inductive sums (N : numbers) (atoms : list program) : list program -> (list Z -> list Z) -> Prop :=
  | sums_none : sums N atoms [] (fun _ => [])
  | sums_atom k e rest ps :
      nth_error atoms k = Some e -> sums N atoms rest ps -> sums N atoms (e :: rest) (fun zs => nth k zs 0%Z :: ps zs)
  | sums_call h p es qs rest ps :
      computes N h p -> length es = arity h -> sums N atoms es qs -> sums N atoms rest ps ->
      sums N atoms (call h es :: rest) (fun zs => p (qs zs) :: ps zs).

  Lemma sums_sound N atoms env xs es ps : Forall2 (means env) atoms xs -> sums N atoms es ps ->
    forall ds, Forall2 (means env) es ds -> map count ds = ps (map count xs).
  Proof.
    intros Hxs. induction 1 as [| k e rest ps Hk _ IH | h p es qs rest ps Hh Hlength _ IHes _ IH];
      inversion 1 as [| ? d ? ? Hd Hrest]; subst; cbn; f_equal; auto.
    - clear - Hxs Hk Hd. revert k Hk. induction Hxs; intros [| k]; cbn; try easy; auto.
      intros [= ->]. f_equal. eauto using means_once.
    - now destruct (computed _ _ _ _ _ _ Hh Hlength Hd) as (ds & <-%IHes & _ & _ & ->).
  Qed.

  Variable roots : list program.

  (** The classes of [kernel/typed/rules.rs]. What agrees with itself has a meaning, if the [roots] do. *)
  Inductive agrees : program -> program -> Prop :=
  | agrees_root e : In e roots -> agrees e e
  | agrees_function a b : agrees (Apply a b) (Apply a b) -> agrees a a
  | agrees_argument a b : agrees (Apply a b) (Apply a b) -> agrees b b
  | agrees_back e e' : agrees e e' -> agrees e' e
  | agrees_twice e e' e'' : agrees e e' -> agrees e' e'' -> agrees e e''
  | agrees_inside a b a' b' : agrees (Apply a b) (Apply a b) -> agrees a a' -> agrees b b' -> agrees (Apply a b) (Apply a' b')
  (** Each side is a call of a polynomial, or an operand of one. *)
  | agrees_number N atoms h p es e h' p' es' e' q q' :
      (forall a, In a atoms -> agrees a a) ->
      computes N h p -> length es = arity h -> agrees (call h es) (call h es) -> In e (call h es :: es) ->
      computes N h' p' -> length es' = arity h' -> agrees (call h' es') (call h' es') -> In e' (call h' es' :: es') ->
      sums N atoms [e] q -> sums N atoms [e'] q' -> (forall zs, q zs = q' zs) -> agrees e e'.

  Lemma all_mean env es : (forall e, In e es -> exists d, means env e d) -> exists ds, Forall2 (means env) es ds.
  Proof.
    induction es as [| e es IH]; intros H; [now exists [] |].
    destruct (H e) as [d ?], IH as [ds ?]; cbn in *; eauto.
  Qed.

  Lemma each_means env es ds e : Forall2 (means env) es ds -> In e es -> exists d, In d ds /\ means env e d.
  Proof. induction 1 as [| ? ? ? ? ? _ IH]; [easy |]. intros [<- | (d & ? & ?)%IH]; cbn; eauto. Qed.

  Lemma operand_number N h p env es d e : computes N h p -> length es = arity h -> means env (call h es) d ->
    In e (call h es :: es) -> exists x, means env e x /\ is_number N x.
  Proof.
    intros Hh Hlength Hd. destruct (computed _ _ _ _ _ _ Hh Hlength Hd) as (ds & Hds & Hnumbers & ? & _).
    rewrite Forall_forall in Hnumbers. intros [<- | (x & ? & ?)%(each_means _ _ _ _ Hds)]; eauto.
  Qed.

  Theorem agrees_same env e e' : (forall e, In e roots -> exists d, means env e d) -> agrees e e' -> is_same env (e, e').
  Proof.
    intros Hroots. unfold is_same. cbn.
    induction 1 as [e [d ?]%Hroots | a b _ (d & H & _) | a b _ (d & H & _) | e e' _ (d & ? & ?)
      | e e' e'' _ (d & ? & H) _ (d' & H' & ?) | a b a' b' _ (d & H & _) _ Ha _ Hb
      | N atoms h p es e h' p' es' e' q q' _ Hatoms Hh Hlength _ (d & Hd & _) He Hh' Hlength' _ (d' & Hd' & _) He' Hq Hq' E];
      eauto.
    - inversion H; eauto.
    - inversion H; eauto.
    - rewrite (means_once _ _ _ _ H' H) in *. eauto.
    - exists d. split; [exact H |]. revert H. apply keeps_apply; now apply same_keeps.
    - destruct (all_mean env atoms) as [xs Hxs]; [intros a (x & ? & _)%Hatoms; eauto |].
      destruct (operand_number _ _ _ _ _ _ _ Hh Hlength Hd He) as (x & Hx & Hnumber).
      destruct (operand_number _ _ _ _ _ _ _ Hh' Hlength' Hd' He') as (y & Hy & Hnumber').
      exists x. split; [exact Hx |]. rewrite (count_once _ _ Hnumber _ Hnumber'); [exact Hy |].
      specialize (E (map count xs)).
      rewrite <- (sums_sound _ _ _ _ _ _ Hxs Hq [x]), <- (sums_sound _ _ _ _ _ _ Hxs Hq' [y]) in E by auto.
      now injection E.
  Qed.
End Polynomials.
