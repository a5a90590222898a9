(** * Total functions as programs, and their meaning on finite trees

    This is [values/function.rs]. A call is a head applied to one argument at a time, and locals are de Bruijn
    indices. A symbolic value is a program with no [Let] and no [Match], whose locals are the goal's variables. *)

From Coq Require Export List Bool Arith Lia.
Export ListNotations.

Inductive head :=
(** A value that an instance supplies. With parameters, it is a total function. *)
| Foreign (x parameters : nat)
| Constructor (of i : nat)
| Function (f : nat).

Inductive program :=
| Local (x : nat)
| Head (h : head)
| Apply (function argument : program)
| Let (named rest : program)
| Match (of : nat) (subject : program) (branches : list program).

(** With too few arguments, it is a function that waits for the rest. *)
Inductive datum := Tree (h : head) (arguments : list datum).

Inductive field := Argument (i : nat) | Nested (of : nat) (arguments : list field).

Class definitions := Definitions {
  constructors : nat -> list (list field);
  parameters : nat -> nat;
  body : nat -> program;
  (** What [h] may be given. It is anything, except that what is read as a polynomial takes only numbers. *)
  takes : head -> datum -> Prop;
  answers : nat -> list datum -> datum -> Prop;
  answers_once : forall x ds d d', answers x ds d -> answers x ds d' -> d = d' }.

Definition bind {A} (a : A) (env : nat -> A) (x : nat) : A := match x with 0 => a | S x => env x end.

(** The last of [items] becomes local 0. *)
Definition bind_all {A} (items : list A) (env : nat -> A) : nat -> A := fold_left (fun env a => bind a env) items env.

Lemma bind_related {A B} (R : A -> B -> Prop) a b env env' :
  R a b -> (forall x, R (env x) (env' x)) -> forall x, R (bind a env x) (bind b env' x).
Proof. intros Hab H [| x]; cbn; auto. Qed.

Lemma bind_all_related {A B} (R : A -> B -> Prop) xs ys : Forall2 R xs ys -> forall env env',
  (forall x, R (env x) (env' x)) -> forall x, R (bind_all xs env x) (bind_all ys env' x).
Proof. induction 1 as [| a b xs ys Hab _ IH]; intros env env' H; [exact H |]. now apply IH, bind_related. Qed.

Lemma bind_all_beyond {A} (items : list A) : forall env x, bind_all items env (length items + x) = env x.
Proof.
  induction items as [| a items IH]; intros env x; [reflexivity |].
  cbn [length]. rewrite Nat.add_succ_comm. apply (IH (bind a env)).
Qed.

Lemma same_length {A B} (R : A -> B -> Prop) xs ys : Forall2 R xs ys -> length xs = length ys.
Proof. induction 1; cbn; auto. Qed.

Lemma Forall2_last {A B} (R : A -> B -> Prop) xs ys x y :
  Forall2 R xs ys -> R x y -> Forall2 R (xs ++ [x]) (ys ++ [y]).
Proof. auto using Forall2_app. Qed.

Lemma length_last {A} (xs : list A) x : length (xs ++ [x]) = S (length xs).
Proof. rewrite app_length. cbn. lia. Qed.

Definition call (h : head) (arguments : list program) : program := fold_left Apply arguments (Head h).

Lemma call_last h es e : call h (es ++ [e]) = Apply (call h es) e.
Proof. apply fold_left_app. Qed.

(** What a local stands for when nothing binds it. *)
Definition unbound : head := Foreign 0 0.
Definition given (arguments : list datum) : nat -> datum := bind_all arguments (fun _ => Tree unbound []).

Section Meaning.
  Context {D : definitions}.

  Definition arity (h : head) : nat :=
    match h with
    | Foreign _ n => n
    | Constructor of i => length (nth i (constructors of) [])
    | Function f => parameters f
    end.

  (** With so many arguments, there is nothing to run. *)
  Definition rests (h : head) (n : nat) : Prop :=
    match h with Constructor _ _ | Foreign _ 0 => n <= arity h | _ => n < arity h end.

  Inductive means : (nat -> datum) -> program -> datum -> Prop :=
  | means_local env x : means env (Local x) (env x)
  | means_head env h d : yields h [] d -> means env (Head h) d
  | means_apply env a b h ds x d :
      means env a (Tree h ds) -> means env b x -> yields h (ds ++ [x]) d -> takes h x -> means env (Apply a b) d
  | means_let env a b x d : means env a x -> means (bind x env) b d -> means env (Let a b) d
  | means_match env of a branches i ds b d :
      means env a (Tree (Constructor of i) ds) -> length ds = arity (Constructor of i) ->
      length branches = length (constructors of) -> nth_error branches i = Some b ->
      means (bind_all ds env) b d -> means env (Match of a branches) d
  with yields : head -> list datum -> datum -> Prop :=
  | yields_itself h ds : rests h (length ds) -> yields h ds (Tree h ds)
  | yields_result f ds d : length ds = parameters f -> means (given ds) (body f) d -> yields (Function f) ds d
  | yields_answer x n ds d : length ds = S n -> answers x ds d -> yields (Foreign x (S n)) ds d.

  Scheme means_induction := Minimality for means Sort Prop
    with yields_induction := Minimality for yields Sort Prop.
  Combined Scheme meaning_induction from means_induction, yields_induction.

  Lemma rests_below h n : n < arity h -> rests h n.
  Proof. destruct h as [x [| k] | |]; cbn; lia. Qed.

  Lemma yields_resting h ds d : yields h ds d -> rests h (length ds) -> d = Tree h ds.
  Proof. destruct 1; cbn; [reflexivity | lia ..]. Qed.

  Lemma determinism :
    (forall env e d, means env e d -> forall d', means env e d' -> d = d') /\
    (forall h ds d, yields h ds d -> forall d', yields h ds d' -> d = d').
  Proof.
    apply meaning_induction.
    - now inversion 1.
    - intros env h d _ IH d' H. inversion H; auto.
    - intros env a b h ds x d _ IHa _ IHb _ IH _ d' H. inversion H as [| | ? ? ? ? ? ? ? Ha Hb | |]; subst.
      apply IHa in Ha as [= <- <-]. apply IHb in Hb as <-. auto.
    - intros env a b x d _ IHa _ IH d' H. inversion H as [| | | ? ? ? ? ? Ha |]; subst. apply IHa in Ha as <-. auto.
    - intros env of a bs i ds b d _ IHa _ _ Hb _ IH d' H. inversion H as [| | | | ? ? ? ? ? ? ? ? Ha]; subst.
      apply IHa in Ha as [= <- <-]. apply IH. congruence.
    - intros h ds Hrests d' H. symmetry. now apply yields_resting.
    - intros f ds d Hlength _ IH d' H. inversion H; subst; [cbn in *; lia | auto].
    - intros x n ds d Hlength Hd d' H. inversion H; subst; [cbn in *; lia | eauto using answers_once].
  Qed.

  Theorem means_once env e d d' : means env e d -> means env e d' -> d = d'.
  Proof. intros H. now apply determinism. Qed.

  Lemma all_mean_once env es ds ds' : Forall2 (means env) es ds -> Forall2 (means env) es ds' -> ds = ds'.
  Proof. intros H. revert ds'. induction H; inversion 1; subst; f_equal; eauto using means_once. Qed.

  (** ** Calls *)

  Lemma means_call env h es : length es <= arity h -> forall d,
    means env (call h es) d <-> exists ds, Forall2 (means env) es ds /\ yields h ds d /\ Forall (takes h) ds.
  Proof.
    induction es as [| e es IH] using rev_ind; intros Hlength d.
    - split; [inversion 1; eauto |]. intros (ds & H & Hd & _). inversion H; subst. now constructor.
    - rewrite length_last in Hlength. rewrite call_last. specialize (IH ltac:(lia)). split.
      + inversion 1 as [| | ? ? ? ? ? x ? Ha Hb Hd | |]; subst. apply IH in Ha as (first & Hfirst & Ha & Htakes).
        apply yields_resting in Ha as [= -> ->]; [exists (first ++ [x]); rewrite Forall_app; auto 6 using Forall2_last |].
        apply rests_below. now rewrite <- (same_length _ _ _ Hfirst).
      + intros (ds & (first & last & Hfirst & Hlast & ->)%Forall2_app_inv_l & Hd & [Htakes Hlast']%Forall_app).
        inversion Hlast as [| ? x ? ? Hx Hnil]; subst. inversion Hnil; subst.
        eapply means_apply; [| exact Hx | exact Hd | now inversion Hlast'].
        apply IH. exists first. repeat split; auto.
        apply yields_itself, rests_below. now rewrite <- (same_length _ _ _ Hfirst).
  Qed.

  Lemma means_made env of i es d :
    means env (call (Constructor of i) es) d -> exists ds, Forall2 (means env) es ds /\ d = Tree (Constructor of i) ds.
  Proof.
    revert d. induction es as [| e es IH] using rev_ind; intros d; rewrite ?call_last.
    - inversion 1 as [| ? ? ? Hd | | |]; subst. inversion Hd. eauto.
    - inversion 1 as [| | ? ? ? ? ? x ? Ha Hb Hd | |]; subst. apply IH in Ha as (first & Hfirst & [= -> ->]).
      inversion Hd. eauto using Forall2_last.
  Qed.

  (** ** Symbolic values *)

  Fixpoint is_symbolic (e : program) : bool :=
    match e with Local _ | Head _ => true | Apply a b => is_symbolic a && is_symbolic b | _ => false end.

  Fixpoint substituted (found : nat -> program) (e : program) : program :=
    match e with Local x => found x | Apply a b => Apply (substituted found a) (substituted found b) | _ => e end.

  Fixpoint mentions (x : nat) (e : program) : Prop :=
    match e with Local y => x = y | Apply a b => mentions x a \/ mentions x b | _ => False end.

  Lemma means_substituted env env' found e :
    is_symbolic e = true -> (forall x, mentions x e -> means env (found x) (env' x)) ->
    forall d, means env (substituted found e) d <-> means env' e d.
  Proof.
    induction e as [x | h | a IHa b IHb | |]; cbn; try easy; intros He H d.
    - specialize (H x eq_refl). split; [| now inversion 1]. intros Hd. rewrite (means_once _ _ _ _ Hd H). constructor.
    - split; inversion 1; now constructor.
    - apply andb_prop in He as [Ha Hb]. specialize (IHa Ha ltac:(auto)). specialize (IHb Hb ltac:(auto)).
      split; inversion 1; subst; (eapply means_apply; [apply IHa | apply IHb | |]; eassumption).
  Qed.

  Lemma means_alike env env' e d :
    is_symbolic e = true -> (forall x, mentions x e -> env x = env' x) -> means env e d -> means env' e d.
  Proof.
    revert d. induction e; cbn; try easy; intros d He H Hd; inversion Hd; subst.
    - rewrite H by reflexivity. constructor.
    - now constructor.
    - apply andb_prop in He as []. eapply means_apply; eauto.
  Qed.
End Meaning.
