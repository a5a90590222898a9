(** * [ml]: a typed language by value with local state, and its contextual equivalence

    A theorem about [ml] uses no definition from outside this file, the abbreviations of [Notation.v],
    and Coq's own library. *)

From Coq Require Import List Bool Arith ZArith Relations.
Export ListNotations.

(** ** Syntax. Variables are de Bruijn indices. Data types, their constructors and cells are numbered. *)

Inductive primitive :=
| Add | Subtract | Multiply | Divide | Remainder | Negate | Not | Equal | Unequal | Less | AtMost | Greater | AtLeast.

Inductive op :=
| Construct (d c : nat)  (* the constructor [c] of the type [d], with its fields *)
| Match (d : nat)        (* the subject, then a branch for each constructor, under a [Lam] for each field *)
| Rec                    (* [rec f x. t], with the child [λ f x, t] *)
| Ref | Read | Write
| Cell (l : nat)         (* what [Ref] has made. It has no type, so no program holds one *)
| Primitive (p : primitive)
| Omega
| Hole.                  (* in a context *)

Inductive term := Var (x : nat) | Lam (t : term) | App (t s : term) | Int (n : Z) | Op (o : op) (ts : list term).

Definition truth (b : bool) := Op (Construct 0 (if b then 0 else 1)) [].
Definition unit_value := Op (Construct 1 0) [].

Fixpoint is_value (t : term) : bool :=
  match t with
  | Var _ | Lam _ | Int _ | Op (Rec | Cell _) _ => true
  | Op (Construct _ _) fields => forallb is_value fields
  | _ => false
  end.

Definition extend {A} (a : A) (f : nat -> A) (x : nat) : A := match x with 0 => a | S x => f x end.

(** The last of the list is the innermost. *)
Definition extend_all {A} (l : list A) (f : nat -> A) : nat -> A := fold_left (fun f a => extend a f) l f.

Fixpoint rename (xi : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (rename (extend 0 (fun x => S (xi x))) t)
  | App t s => App (rename xi t) (rename xi s)
  | Int n => Int n
  | Op o ts => Op o (map (rename xi) ts)
  end.

Fixpoint subst (sigma : nat -> term) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (subst (extend (Var 0) (fun x => rename S (sigma x))) t)
  | App t s => App (subst sigma t) (subst sigma s)
  | Int n => Int n
  | Op o ts => Op o (map (subst sigma) ts)
  end.

(** The [t] of [λ x1 .. xn, t]. *)
Fixpoint under_binders (n : nat) (t : term) : option term :=
  match n, t with 0, _ => Some t | S n, Lam t => under_binders n t | _, _ => None end.

(** ** Reduction *)

Fixpoint is_data (v : term) : bool :=
  match v with Int _ => true | Op (Construct _ _) fields => forallb is_data fields | _ => false end.

Definition all2 {A B} (test : A -> B -> bool) := fix all2 (l : list A) (m : list B) : bool :=
  match l, m with [], [] => true | a :: l, b :: m => test a b && all2 l m | _, _ => false end.

Fixpoint same_data (v w : term) : bool :=
  match v, w with
  | Int m, Int n => Z.eqb m n
  | Op (Construct d c) vs, Op (Construct d' c') ws => (d =? d') && (c =? c') && all2 same_data vs ws
  | _, _ => false
  end.

(** Division rounds towards zero, and by zero it never ends. *)
Definition operate (p : primitive) (operands : list term) : option term :=
  match p, operands with
  | Add, [Int m; Int n] => Some (Int (m + n))
  | Subtract, [Int m; Int n] => Some (Int (m - n))
  | Multiply, [Int m; Int n] => Some (Int (m * n))
  | Divide, [Int m; Int n] => Some (if Z.eqb n 0 then Op Omega [] else Int (Z.quot m n))
  | Remainder, [Int m; Int n] => Some (if Z.eqb n 0 then Op Omega [] else Int (Z.rem m n))
  | Negate, [Int n] => Some (Int (- n))
  | Not, [Op (Construct 0 c) []] => Some (truth (negb (c =? 0)))
  | Equal, [v; w] => if is_data v && is_data w then Some (truth (same_data v w)) else None
  | Unequal, [v; w] => if is_data v && is_data w then Some (truth (negb (same_data v w))) else None
  | Less, [Int m; Int n] => Some (truth (Z.ltb m n))
  | AtMost, [Int m; Int n] => Some (truth (Z.leb m n))
  | Greater, [Int m; Int n] => Some (truth (Z.ltb n m))
  | AtLeast, [Int m; Int n] => Some (truth (Z.leb n m))
  | _, _ => None
  end.

(** What each cell holds, the oldest first. *)
Definition store := list term.

Fixpoint update (h : store) (l : nat) (v : term) : store :=
  match h, l with [], _ => [] | _ :: h, 0 => v :: h | w :: h, S l => w :: update h l v end.

Inductive contracts (h : store) : term -> store -> term -> Prop :=
| by_beta t v : is_value v = true -> contracts h (App (Lam t) v) h (subst (extend v Var) t)
| by_rec t v : is_value v = true ->
    contracts h (App (Op Rec [Lam (Lam t)]) v) h (subst (extend v (extend (Op Rec [Lam (Lam t)]) Var)) t)
| by_match d c vs branches branch t : forallb is_value vs = true ->
    nth_error branches c = Some branch -> under_binders (length vs) branch = Some t ->
    contracts h (Op (Match d) (Op (Construct d c) vs :: branches)) h (subst (extend_all vs Var) t)
| by_operate p vs t : operate p vs = Some t -> contracts h (Op (Primitive p) vs) h t
| by_omega : contracts h (Op Omega []) h (Op Omega [])
| by_ref v : is_value v = true -> contracts h (Op Ref [v]) (h ++ [v]) (Op (Cell (length h)) [])
| by_read l v : nth_error h l = Some v -> contracts h (Op Read [Op (Cell l) []]) h v
| by_write l v : is_value v = true -> l < length h ->
    contracts h (Op Write [Op (Cell l) []; v]) (update h l v) unit_value.

(** An evaluation context is a list of frames, with the innermost first. Everything runs from left to right. *)
Inductive frame := AppliedTo (s : term) | ArgumentOf (v : term) | OperandOf (o : op) (before after : list term).

(** Whether the child with this number runs before the construct does. *)
Definition is_operand (o : op) (child : nat) : bool :=
  match o with Match _ => child =? 0 | Rec | Cell _ | Omega | Hole => false | _ => true end.

Definition is_pure (f : frame) : bool :=
  match f with
  | AppliedTo _ => true
  | ArgumentOf v => is_value v
  | OperandOf o before _ => forallb is_value before && is_operand o (length before)
  end.

Definition pure (E : list frame) := forallb is_pure E = true.

Definition wrap (f : frame) (t : term) : term :=
  match f with AppliedTo s => App t s | ArgumentOf v => App v t | OperandOf o before after => Op o (before ++ t :: after) end.

Fixpoint plug (E : list frame) (t : term) : term := match E with [] => t | f :: E => plug E (wrap f t) end.

Inductive step : store * term -> store * term -> Prop :=
| step_in E h t h' t' : pure E -> contracts h t h' t' -> step (h, plug E t) (h', plug E t').

Definition terminates (h : store) (t : term) :=
  exists h' v, clos_refl_trans_1n _ step (h, t) (h', v) /\ is_value v = true.

(** ** Types *)

(** [TParameter] stands in declarations. Elsewhere it is a type with no values. *)
Inductive type := TInt | TFunction (A B : type) | TRef (A : type) | TData (d : nat) (arguments : list type) | TParameter (n : nat).

Definition TBool := TData 0 [].
Definition TUnit := TData 1 [].

(** For each declared type, for each constructor, the types of its fields. Lists and tuples are declared too. *)
Definition signature := list (list (list type)).

(** [Bool] and [()] come before the declared types. *)
Definition declaration (Σ : signature) (d : nat) : option (list (list type)) := nth_error ([[]; []] :: [[]] :: Σ) d.

Fixpoint instantiate (arguments : list type) (A : type) : type :=
  match A with
  | TInt => TInt
  | TFunction A B => TFunction (instantiate arguments A) (instantiate arguments B)
  | TRef A => TRef (instantiate arguments A)
  | TData d As => TData d (map (instantiate arguments) As)
  | TParameter n => nth n arguments A
  end.

(** A function or a cell is in the type, or in a declaration that it leads to. *)
Inductive opaque (Σ : signature) : type -> Prop :=
| opaque_function A B : opaque Σ (TFunction A B)
| opaque_ref A : opaque Σ (TRef A)
| opaque_argument d As A : In A As -> opaque Σ A -> opaque Σ (TData d As)
| opaque_field d As constructors fields A : declaration Σ d = Some constructors ->
    In fields constructors -> In A fields -> opaque Σ A -> opaque Σ (TData d As).

Definition comparable (Σ : signature) (A : type) := ~ opaque Σ A.

(** The types of the operands, and of the result. *)
Inductive operation (Σ : signature) : op -> list type -> type -> Prop :=
| of_construct d c As constructors fields : declaration Σ d = Some constructors -> nth_error constructors c = Some fields ->
    operation Σ (Construct d c) (map (instantiate As) fields) (TData d As)
| of_ref A : operation Σ Ref [A] (TRef A)
| of_read A : operation Σ Read [TRef A] A
| of_write A : operation Σ Write [TRef A; A] TUnit
| of_arithmetic p : In p [Add; Subtract; Multiply; Divide; Remainder] -> operation Σ (Primitive p) [TInt; TInt] TInt
| of_negate : operation Σ (Primitive Negate) [TInt] TInt
| of_not : operation Σ (Primitive Not) [TBool] TBool
| of_equality p A : In p [Equal; Unequal] -> comparable Σ A -> operation Σ (Primitive p) [A; A] TBool
| of_order p : In p [Less; AtMost; Greater; AtLeast] -> operation Σ (Primitive p) [TInt; TInt] TBool
| of_omega A : operation Σ Omega [] A.

(** A variable has a set of types. Only one that [let] binds to a value has more than one. *)
Definition environment := nat -> type -> Prop.
Definition empty : environment := fun _ _ => False.
Definition assume (As : list type) (Γ : environment) : environment := extend_all (map eq As) Γ.

(** The typings of a claim: the types of its variables, with the innermost last, and the type of its sides. *)
Definition typings := list type -> type -> Prop.
Definition no_hole : typings := fun _ _ => False.

Inductive typed (Σ : signature) (hole : typings) : environment -> term -> type -> Prop :=
| typed_var (Γ : environment) x A : Γ x A -> typed Σ hole Γ (Var x) A
| typed_lam Γ t A B : typed Σ hole (extend (eq A) Γ) t B -> typed Σ hole Γ (Lam t) (TFunction A B)
| typed_app Γ t s A B : typed Σ hole Γ t (TFunction A B) -> typed Σ hole Γ s A -> typed Σ hole Γ (App t s) B
| typed_let Γ t v (types : type -> Prop) A B : is_value v = true -> types A ->
    (forall A, types A -> typed Σ hole Γ v A) -> typed Σ hole (extend types Γ) t B -> typed Σ hole Γ (App (Lam t) v) B
| typed_int Γ n : typed Σ hole Γ (Int n) TInt
| typed_rec Γ t A B : typed Σ hole (extend (eq A) (extend (eq (TFunction A B)) Γ)) t B ->
    typed Σ hole Γ (Op Rec [Lam (Lam t)]) (TFunction A B)
| typed_op Γ o ts As B : operation Σ o As B -> Forall2 (typed Σ hole Γ) ts As -> typed Σ hole Γ (Op o ts) B
| typed_match Γ d As constructors t branches B : declaration Σ d = Some constructors -> typed Σ hole Γ t (TData d As) ->
    Forall2 (fun branch fields => exists body, under_binders (length fields) branch = Some body /\
      typed Σ hole (assume (map (instantiate As) fields) Γ) body B) branches constructors ->
    typed Σ hole Γ (Op (Match d) (t :: branches)) B
| typed_hole (Γ : environment) As B : hole As B -> (forall x A, assume As empty x A -> Γ x A) -> typed Σ hole Γ (Op Hole []) B.

(** ** Contextual equivalence *)

(** A context is a term with holes. Its binders capture the variables of [t]. *)
Fixpoint fill (C t : term) : term :=
  match C with
  | Var _ | Int _ => C
  | Lam C => Lam (fill C t)
  | App C D => App (fill C t) (fill D t)
  | Op Hole _ => t
  | Op o Cs => Op o (map (fun C => fill C t) Cs)
  end.

(** The two terminate alike in every closed context that is well typed if its holes have the claim's typings.
    The context may declare more types. *)
Definition equivalent (Σ : signature) (claimed : typings) (t s : term) := forall more C A,
  typed (Σ ++ more) claimed empty C A -> terminates [] (fill C t) <-> terminates [] (fill C s).

(** The term has each of these typings. *)
Definition well_typed (Σ : signature) (claimed : typings) (t : term) :=
  forall As B, claimed As B -> typed Σ no_hole (assume As empty) t B.

(** ** Terms written with names. An [expr] gives its term once it is told how many binders lie above it. *)

Record expr := Expr { under : nat -> term }.

Definition lam (body : expr -> expr) := Expr (fun d => Lam (under (body (Expr (fun e => Var (e - S d)))) (S d))).
Definition apply (t s : expr) := Expr (fun d => App (under t d) (under s d)).
Coercion apply : expr >-> Funclass.
Definition int (n : Z) := Expr (fun _ => Int n).
Definition node (o : op) (children : list expr) := Expr (fun d => Op o (map (fun t => under t d) children)).

(** The free variable with this number. *)
Definition free (x : nat) := Expr (fun d => Var (d + x)).

Notation "'λ' x .. y , t" := (lam (fun x => .. (lam (fun y => t)) ..)) (at level 200, x binder, right associativity).
