(** * The kernel's terms: the constructs of every calculus, and the unknowns of laws

    Variables are de Bruijn indices. A fresh variable is 0, once everything else is lifted. *)

From Coq Require Export String List Bool Arith Lia.
Export ListNotations.

Inductive term :=
| Var (x : nat)
| Lam (t : term)
| App (t s : term)
| Shift
| Reset (t : term)
| Callcc
(** [abort(c[t])], or with [None] [abort(t)]. It also stands for the program [c[t]] or [top[t]]. *)
| Abort (c : option nat) (t : term)
| Do (l : string)
(** A clause [l x k -> s] has [x] as 1 and [k] as 0. The last term is the [return] clause. *)
| Handle (t : term) (clauses : list (string * term)) (returned : term)
(** [?u[s1, .., sn]] *)
| Unknown (u : nat) (parameters : list term)
(** [?e{t}] *)
| Plug (e : nat) (t : term).

Definition pair : Type := term * term.
Definition both (f : term -> term) (p : pair) : pair := (f (fst p), f (snd p)).
Definition mirror (p : pair) : pair := (snd p, fst p).

Definition on_clauses {A B} (f : A -> B) : list (string * A) -> list (string * B) :=
  map (fun clause : string * A => let (l, t) := clause in (l, f t)).

Section Induction.
  Variable P : term -> Prop.
  Hypotheses (var : forall x, P (Var x)) (lam : forall t, P t -> P (Lam t))
    (app : forall t s, P t -> P s -> P (App t s))
    (shift : P Shift) (reset : forall t, P t -> P (Reset t))
    (callcc : P Callcc) (abort : forall c t, P t -> P (Abort c t))
    (operation : forall l, P (Do l))
    (handle : forall t cs r, P t -> Forall (fun c => P (snd c)) cs -> P r -> P (Handle t cs r))
    (unknown : forall u ts, Forall P ts -> P (Unknown u ts))
    (plug : forall e t, P t -> P (Plug e t)).

  Fixpoint term_induction (t : term) : P t :=
    match t with
    | Var x => var x
    | Lam t => lam t (term_induction t)
    | App t s => app t s (term_induction t) (term_induction s)
    | Shift => shift
    | Reset t => reset t (term_induction t)
    | Callcc => callcc
    | Abort c t => abort c t (term_induction t)
    | Do l => operation l
    | Handle t cs r =>
        let fix all cs : Forall (fun c => P (snd c)) cs :=
          match cs with
          | [] => Forall_nil _
          | (l, s) :: cs => Forall_cons (P := fun c => P (snd c)) (l, s) (term_induction s) (all cs)
          end in
        handle t cs r (term_induction t) (all cs) (term_induction r)
    | Unknown u ts =>
        let fix all ts : Forall P ts :=
          match ts with [] => Forall_nil _ | s :: ts => Forall_cons s (term_induction s) (all ts) end in
        unknown u ts (all ts)
    | Plug e t => plug e t (term_induction t)
    end.
End Induction.

Lemma on_clauses_twice {A B C} (f : A -> B) (g : B -> C) cs :
  on_clauses g (on_clauses f cs) = on_clauses (fun t => g (f t)) cs.
Proof. induction cs as [| [] cs IH]; cbn; f_equal; exact IH. Qed.

Lemma on_clauses_ext {A B} (f g : A -> B) cs :
  Forall (fun c => f (snd c) = g (snd c)) cs -> on_clauses f cs = on_clauses g cs.
Proof. induction 1 as [| [] cs H _ IH]; cbn in *; [| rewrite H, IH]; reflexivity. Qed.

Lemma on_clauses_id {A} (f : A -> A) cs : Forall (fun c => f (snd c) = snd c) cs -> on_clauses f cs = cs.
Proof. induction 1 as [| [] cs H _ IH]; cbn in *; [| rewrite H, IH]; reflexivity. Qed.

Lemma map_id_Forall {A} (f : A -> A) ts : Forall (fun t => f t = t) ts -> map f ts = ts.
Proof. induction 1; cbn; congruence. Qed.

(** Takes an equation between lists of subterms to one between their members. *)
Ltac memberwise :=
  rewrite ?on_clauses_twice, ?map_map;
  first [apply on_clauses_ext | apply on_clauses_id | apply map_ext_Forall | apply map_id_Forall];
  (eapply Forall_impl; [| eassumption]); cbn beta; intros.

Definition is_value (t : term) : bool :=
  match t with Var _ | Lam _ | Shift | Callcc | Do _ => true | _ => false end.

Definition value (t : term) := is_value t = true.

(** ** Equality *)

Definition all2 {A B} (same : A -> B -> bool) :=
  fix go (xs : list A) (ys : list B) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => if same x y then go xs ys else false
    | _, _ => false
    end.

Definition same_context_variable (c d : option nat) : bool :=
  match c, d with Some c, Some d => Nat.eqb c d | None, None => true | _, _ => false end.

Fixpoint same (t s : term) : bool :=
  match t, s with
  | Var x, Var y => Nat.eqb x y
  | Lam t, Lam s | Reset t, Reset s => same t s
  | App t t', App s s' => if same t s then same t' s' else false
  | Shift, Shift | Callcc, Callcc => true
  | Abort c t, Abort d s => same_context_variable c d && same t s
  | Do l, Do m => String.eqb l m
  | Handle t cs r, Handle s ds q =>
      same t s && same r q
      && all2 (fun (c d : string * term) => let (l, a) := c in String.eqb l (fst d) && same a (snd d)) cs ds
  | Unknown u ts, Unknown w ss => Nat.eqb u w && all2 same ts ss
  | Plug e t, Plug f s => Nat.eqb e f && same t s
  | _, _ => false
  end.

Lemma all2_eq {A} (test : A -> A -> bool) xs :
  Forall (fun x => forall y, test x y = true -> x = y) xs -> forall ys, all2 test xs ys = true -> xs = ys.
Proof.
  induction 1 as [| x xs Hx _ IH]; intros [| y ys]; cbn; try easy.
  destruct (test x y) eqn:E; [| easy]. intros H. f_equal; auto.
Qed.

Lemma same_context_variable_eq c d : same_context_variable c d = true -> c = d.
Proof. destruct c, d; cbn; try easy. intros ->%Nat.eqb_eq. reflexivity. Qed.

Lemma same_eq t : forall s, same t s = true -> t = s.
Proof.
  induction t using term_induction; intros []; cbn; try easy; intros E;
    repeat (apply andb_prop in E; destruct E as [E ?]); f_equal;
    try solve [auto using same_context_variable_eq | now apply Nat.eqb_eq | now apply String.eqb_eq];
    (eapply all2_eq; [| eassumption]); [| assumption].
  eapply Forall_impl; [| eassumption].
  intros [l a] IH [m b] [Hl%String.eqb_eq Ha%IH]%andb_prop. cbn in *. congruence.
Qed.

Definition same_pair (p q : pair) : bool := if same (fst p) (fst q) then same (snd p) (snd q) else false.

Lemma same_pair_eq p q : same_pair p q = true -> p = q.
Proof. destruct p, q. intros [H1%same_eq H2%same_eq]%andb_prop. cbn in *. congruence. Qed.
