(** The logical relation of [ml], for "the left side approximates the right one". It is step-indexed, and
    two terms are related if they do alike in all related evaluation contexts. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Statement Ml.Worlds Ml.Observation.

Definition value_relation := world -> type -> term -> term -> Prop.

(** Every island meets its invariant, and has cells of its own that hold what it says. *)
Record satisfies (V : value_relation) (W : world) (h h' : store) : Prop := {
  stores_invariant : forall i, i < count W -> invariant (rules W i) (alone W) (now W i);
  stores_pairs : forall i T v v', i < count W -> pairs (now W i) T v v' -> V W T v v';
  stores_cells : forall i d l v, i < count W -> present W d ->
    cells (now W i) d l v -> nth_error (on_side d h h') l = Some v;
  stores_apart : forall i j d l v w, i < count W -> j < count W -> present W d ->
    cells (now W i) d l v -> cells (now W j) d l w -> i = j }.

Section Relation.
  Variable Σ : signature.

  (** The kernel's [Any], at which all values are related. No declaration has its number, and it is not
      comparable, so a context can do nothing with it. *)
  Definition TAny := TData (S (S (length Σ))) [TRef TInt].

  (** Related values, once it is known which functions are. *)
  Inductive built (F : type -> type -> term -> term -> Prop) (W : world) : type -> term -> term -> Prop :=
  | built_int n : built F W TInt (Int n) (Int n)
  | built_function A B f f' : is_value f = true -> is_value f' = true -> F A B f f' ->
      built F W (TFunction A B) f f'
  | built_cell A l l' i : i < count W -> rules W i = cell_protocol A l l' ->
      built F W (TRef A) (Op (Cell l) []) (Op (Cell l') [])
  | built_data d c As constructors fields vs vs' : declaration Σ d = Some constructors ->
      nth_error constructors c = Some fields -> all_built F W (map (instantiate As) fields) vs vs' ->
      built F W (TData d As) (Op (Construct d c) vs) (Op (Construct d c) vs')
  | built_any v v' : is_value v = true -> is_value v' = true -> built F W TAny v v'
  with all_built (F : type -> type -> term -> term -> Prop) (W : world) : list type -> list term -> list term -> Prop :=
  | built_nil : all_built F W [] [] []
  | built_cons A As v v' vs vs' : built F W A v v' -> all_built F W As vs vs' ->
      all_built F W (A :: As) (v :: vs) (v' :: vs').

  Scheme built_mind := Minimality for built Sort Prop with all_built_mind := Minimality for all_built Sort Prop.
  Combined Scheme built_mutind from built_mind, all_built_mind.

  Definition returns (V : value_relation) n W T K K' := forall W' v v' h h',
    public W W' -> V W' T v v' -> satisfies V W' h h' -> observed n (alone W') (h, plug K v) (h', plug K' v').

  (** The two speak of all indices below [n]. [functions_spec] says the same more plainly. *)
  Fixpoint functions (n : nat) (W : world) (A B : type) (f f' : term) : Prop :=
    match n with
    | 0 => True
    | S m =>
        let V W := built (functions m W) W in
        functions m W A B f f' /\ forall W' a a' K K' h h',
          future W W' -> V W' A a a' -> pure K -> pure K' ->
          returns_below m W' B K K' -> returns V m W' B K K' -> satisfies V W' h h' ->
          observed (S m) (alone W') (h, plug K (App f a)) (h', plug K' (App f' a'))
    end
  with returns_below (n : nat) (W : world) (T : type) (K K' : list frame) : Prop :=
    match n with
    | 0 => True
    | S m => returns_below m W T K K' /\ returns (fun W => built (functions m W) W) m W T K K'
    end.

  Definition values n : value_relation := fun W => built (functions n W) W.
  Definition all_values n W := all_built (functions n W) W.
  Definition stores n := satisfies (values n).

  Definition continuations n W T K K' := pure K /\ pure K' /\ forall m, m <= n -> returns (values m) m W T K K'.

  Definition terms n W T t t' := forall m K K' h h',
    m <= n -> continuations m W T K K' -> stores m W h h' -> observed m (alone W) (h, plug K t) (h', plug K' t').

  Lemma returns_below_spec n W T K K' :
    returns_below n W T K K' <-> forall m, m < n -> returns (values m) m W T K K'.
  Proof.
    induction n as [|n IH]; cbn [returns_below]; [split; [lia|trivial]|]. rewrite IH. split.
    - intros [H R] m Hm. destruct (Nat.eq_dec m n) as [->|]; [exact R|apply H; lia].
    - intros H. split; [auto|]. apply (H n). lia.
  Qed.

  (** A call takes a step, so what it is given need only be related at a smaller index. *)
  Lemma functions_spec n W A B f f' : functions n W A B f f' <-> forall m W' a a' K K' h h',
    m < n -> future W W' -> values m W' A a a' -> continuations m W' B K K' -> stores m W' h h' ->
    observed (S m) (alone W') (h, plug K (App f a)) (h', plug K' (App f' a')).
  Proof.
    induction n as [|n IH]; cbn [functions]; [split; [lia|trivial]|]. rewrite IH. split.
    - intros [H R] m W' a a' K K' h h' Hm F Va C S.
      destruct (Nat.eq_dec m n) as [->|]; [|apply H; auto; lia].
      destruct C as (P & P' & C). apply R; auto; [|apply (C n); lia].
      apply returns_below_spec. intros. apply C. lia.
    - intros H. split; [auto|]. intros W' a a' K K' h h' F Va P P' Below R S. apply H; auto.
      split; [|split]; auto. intros m Hm. destruct (Nat.eq_dec m n) as [->|]; [exact R|].
      apply (proj1 (returns_below_spec _ _ _ _ _) Below). lia.
  Qed.

  (** ** What is related stays so *)

  Lemma functions_mono n m W W' A B f f' :
    functions n W A B f f' -> m <= n -> future W W' -> functions m W' A B f f'.
  Proof.
    rewrite !functions_spec. intros H L F **. apply H; eauto using future_trans. lia.
  Qed.

  Lemma built_mono n m W W' : m <= n -> future W W' ->
    (forall T v v', values n W T v v' -> values m W' T v v') /\
    (forall Ts vs vs', all_values n W Ts vs vs' -> all_values m W' Ts vs vs').
  Proof.
    intros L F. apply built_mutind; intros; try (econstructor; eauto using functions_mono; fail).
    apply built_cell with i; [pose proof (future_count _ _ F); lia|]. now rewrite (future_rules _ _ F).
  Qed.

  Lemma values_mono n m W W' T v v' : values n W T v v' -> m <= n -> future W W' -> values m W' T v v'.
  Proof. intros V L F. now apply (built_mono n m W W'). Qed.

  Lemma all_values_mono n m W W' Ts vs vs' :
    all_values n W Ts vs vs' -> m <= n -> future W W' -> all_values m W' Ts vs vs'.
  Proof. intros V L F. now apply (built_mono n m W W'). Qed.

  Lemma stores_mono n m W h h' : stores n W h h' -> m <= n -> stores m W h h'.
  Proof. intros [I P C D] L. split; eauto using values_mono, future_refl. Qed.

  Lemma continuations_mono n m W W' T K K' :
    continuations n W T K K' -> m <= n -> public W W' -> continuations m W' T K K'.
  Proof.
    intros (P & P' & C) L F. split; [|split]; auto. intros k Hk W2 v v' h h' F2.
    apply C; [lia|eauto using public_trans].
  Qed.

  Lemma terms_mono n m W T t t' : terms n W T t t' -> m <= n -> terms m W T t t'.
  Proof. intros H L k **. apply H; auto. lia. Qed.

  Lemma built_values F W :
    (forall T v v', built F W T v v' -> is_value v = true /\ is_value v' = true) /\
    (forall Ts vs vs', all_built F W Ts vs vs' ->
      forallb is_value vs = true /\ forallb is_value vs' = true /\ length vs = length Ts /\ length vs' = length Ts).
  Proof.
    apply built_mutind; cbn; try tauto.
    intros A As v v' vs vs' _ [-> ->] _ (-> & -> & -> & ->). auto.
  Qed.

  Lemma left_value n W T v v' : values n W T v v' -> is_value v = true.
  Proof. now intros [H _]%built_values. Qed.

  Lemma right_value n W T v v' : values n W T v v' -> is_value v' = true.
  Proof. now intros [_ H]%built_values. Qed.

  (** ** Open terms *)

  Definition substitutions n W (Γ : environment) (γ γ' : nat -> term) :=
    forall x A, Γ x A -> values n W A (γ x) (γ' x).

  Lemma substitutions_mono n m W W' Γ γ γ' :
    substitutions n W Γ γ γ' -> m <= n -> future W W' -> substitutions m W' Γ γ γ'.
  Proof. intros H L F x A X. eauto using values_mono. Qed.

  (** [covered] says whether the left side may ever run alone. *)
  Definition approximates (covered : bool) Γ t t' T := forall n W γ γ',
    future (first_world covered) W -> substitutions n W Γ γ γ' -> terms n W T (subst γ t) (subst γ' t').
End Relation.
