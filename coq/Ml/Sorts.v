(** The sorts of symbolic values: which values have one, which sorts [==] may compare, and how the kernel makes
    any value of a sort. Which values are related at a function's sort or a variable's is left open. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Actions.

Lemma sort_induction (P : sort -> Prop) :
  P SInt -> (forall A B, P A -> P B -> P (SFunction A B)) -> (forall A, P A -> P (SRef A)) ->
  (forall d As, Forall P As -> P (SData d As)) -> (forall n, P (SVariable n)) -> P SAny -> forall A, P A.
Proof.
  intros HI HF HR HD HV HA. fix IH 1. intros [|A B|A|d As|n|]; [exact HI|apply HF; apply IH|apply HR, IH| |apply HV|exact HA].
  apply HD. induction As; constructor; [apply IH|assumption].
Qed.

Fixpoint sort_eqb (A B : sort) : bool :=
  match A, B with
  | SInt, SInt | SAny, SAny => true
  | SFunction A A', SFunction B B' => sort_eqb A B && sort_eqb A' B'
  | SRef A, SRef B => sort_eqb A B
  | SData d As, SData e Bs => (d =? e) && list_eqb sort_eqb As Bs
  | SVariable m, SVariable n => m =? n
  | _, _ => false
  end.

Lemma sort_eqb_eq A : forall B, sort_eqb A B = true -> A = B.
Proof.
  induction A using sort_induction; intros []; simpl; try easy; rewrite ?andb_true_iff, ?Nat.eqb_eq; intros; f_equal;
    intuition eauto using list_eqb_eq.
Qed.

(** The sort of a declared field. *)
Fixpoint field_sort (arguments : list sort) (A : type) : sort :=
  match A with
  | TInt => SInt
  | TFunction A B => SFunction (field_sort arguments A) (field_sort arguments B)
  | TRef A => SRef (field_sort arguments A)
  | TData d As => SData d (map (field_sort arguments) As)
  | TParameter n => nth n arguments SInt
  end.

Definition is_leaf (A : sort) : bool := match A with SFunction _ _ | SRef _ | SVariable _ => true | _ => false end.

Section Sorts.
  Variable Σ : signature.

  Definition constructors_of (d : nat) : list (list type) := match declaration Σ d with Some all => all | None => [] end.

  Definition fields_of (d c : nat) (arguments : list sort) : option (list sort) :=
    option_map (map (field_sort arguments)) (nth_error (constructors_of d) c).

  (** Whether the value, taken on both sides, is related to itself. *)
  Fixpoint has_sort (k : knowledge) (v : term) (A : sort) : bool :=
    match A, v with
    | SAny, _ => is_value v
    | _, Var x => match sort_of k x with Some B => sort_eqb B A | None => false end
    | SInt, Int _ => true
    | SData d As, Op (Construct e c) vs =>
        (d =? e) && match fields_of d c As with Some Bs => all2 (has_sort k) vs Bs | None => false end
    | _, _ => false
    end.

  (** ** Comparable sorts *)

  (** The type variables that the claim compares. *)
  Variable compared : nat -> bool.

  Fixpoint type_among (ds : list nat) (A : type) : bool :=
    match A with
    | TInt | TParameter _ => true
    | TData d As => existsb (Nat.eqb d) ds && forallb (type_among ds) As
    | _ => false
    end.

  Fixpoint sort_among (ds : list nat) (A : sort) : bool :=
    match A with
    | SInt => true
    | SVariable n => compared n
    | SData d As => existsb (Nat.eqb d) ds && forallb (sort_among ds) As
    | _ => false
    end.

  Definition stays_among (ds : list nat) (d : nat) : bool := forallb (forallb (type_among ds)) (constructors_of d).

  (** The types whose declarations lead to no function and no cell. *)
  Definition plain_types : list nat :=
    let count := 2 + length Σ in Nat.iter count (fun ds => filter (stays_among ds) ds) (seq 0 count).

  Definition is_plain_sort (A : sort) : bool := let ds := plain_types in forallb (stays_among ds) ds && sort_among ds A.

  Definition is_plain_variable (k : knowledge) (x : nat) : bool :=
    match sort_of k x with Some A => is_plain_sort A | None => false end.

  (** ** Any value *)

  Variable is_tuple : nat -> bool.

  Definition in_turn (f : sort -> knowledge -> term * knowledge) := fix in_turn (As : list sort) (k : knowledge) :=
    match As with
    | [] => ([], k)
    | A :: As => let (v, k) := f A k in let (vs, k) := in_turn As k in (v :: vs, k)
    end.

  Definition is_product (d : nat) (As : list sort) : bool :=
    is_tuple d && match constructors_of d with [fields] => list_eqb sort_eqb (map (field_sort As) fields) As | _ => false end.

  (** A new variable, or for a tuple a tuple of such values. *)
  Fixpoint any_value (A : sort) (k : knowledge) : term * knowledge :=
    let variable (_ : unit) := (Var (length (variables k)), declare A k) in
    match A with
    | SData d As => if is_product d As then let (vs, k) := in_turn any_value As k in (Op (Construct d 0) vs, k) else variable tt
    | _ => variable tt
    end.

  (** ** What they mean *)

  Context {T : setting}.
  Variable leaf : sort -> term -> Prop.
  Hypothesis leaf_value : forall A v, leaf A v -> is_value v = true.
  Hypothesis leaf_data : forall n v, compared n = true -> leaf (SVariable n) v -> is_data v = true.

  Inductive sorted : term -> sort -> Prop :=
  | sorted_any v : is_value v = true -> sorted v SAny
  | sorted_leaf v A : is_leaf A = true -> leaf A v -> sorted v A
  | sorted_int n : sorted (Int n) SInt
  | sorted_data d c As Bs vs : fields_of d c As = Some Bs -> Forall2 sorted vs Bs -> sorted (Op (Construct d c) vs) (SData d As).

  Definition respects (k : knowledge) (ρ : valuation) : Prop := forall x A, sort_of k x = Some A -> sorted (value ρ x) A.

  Lemma sorted_value v : forall A, sorted v A -> is_value v = true.
  Proof.
    induction v as [| | | |o vs IH] using term_induction; intros A H; inversion H as [| | |? ? ? Bs ? _ F]; subst; eauto.
    simpl. clear H. induction F; [easy|]. inversion_clear IH. simpl. rewrite andb_true_iff. eauto.
  Qed.

  Theorem has_sort_sound k ρ v : respects k ρ -> forall A, has_sort k v A = true -> sorted (ground ρ v) A.
  Proof.
    intros R. assert (Any : forall w, is_value w = true -> sorted (ground ρ w) SAny).
    { intros w V. apply sorted_any. unfold ground. now rewrite is_value_instance by apply value_is_value. }
    induction v as [x| | | |o vs IH] using term_induction; intros A H; destruct A; try easy; try now apply Any.
    1-5: cbn [has_sort] in H; destruct (sort_of k x) eqn:E; [|easy]; apply sort_eqb_eq in H as <-; now apply R.
    - apply sorted_int.
    - destruct o; try easy. apply andb_prop in H as [<-%Nat.eqb_eq H]. destruct (fields_of _ _ _) as [Bs|] eqn:F; [|easy].
      unfold ground. rewrite instance_op. apply (sorted_data _ _ _ _ _ F). clear F. revert Bs H.
      induction IH as [|v vs Hv _ IH]; intros [|B Bs] H; try easy; [constructor|]. apply andb_prop in H as []. constructor; [now apply Hv|auto].
  Qed.

  Lemma field_among ds As A : forallb (sort_among ds) As = true -> type_among ds A = true -> sort_among ds (field_sort As A) = true.
  Proof.
    intros H. induction A as [| | |d Bs IH|n] using type_induction; try easy; simpl.
    - intros [-> B]%andb_prop. simpl. induction IH; [easy|]. simpl in *. rewrite andb_true_iff in *. intuition.
    - intros _. destruct (nth_in_or_default n As SInt) as [I| ->]; [|easy]. now apply (proj1 (forallb_forall _ _) H).
  Qed.

  Lemma among_data ds v : forallb (stays_among ds) ds = true -> forall A, sorted v A -> sort_among ds A = true -> is_data v = true.
  Proof.
    intros Closed. induction v as [| | | |o vs IH] using term_induction; intros A H P;
      inversion H as [| | |d c As Bs ? E F]; subst; try easy; try (destruct A; try easy; now eauto).
    apply andb_prop in P as [(e & I & <-%Nat.eqb_eq)%existsb_exists P]. apply (proj1 (forallb_forall _ _) Closed) in I.
    unfold fields_of in E. destruct (nth_error _ c) as [fields|] eqn:N; [|easy]. injection E as <-.
    apply nth_error_In, (proj1 (forallb_forall _ _) I) in N. clear H. revert fields N F. simpl.
    induction IH as [|v vs Hv _ IH]; intros [|B fields] N F; inversion_clear F; [easy|].
    apply andb_prop in N as []. simpl. rewrite andb_true_iff. eauto using field_among.
  Qed.

  (** So [==] on such a variable has the same result on both sides. *)
  Theorem plain_data k ρ x : respects k ρ -> is_plain_variable k x = true -> is_data (value ρ x) = true.
  Proof.
    unfold is_plain_variable. intros R. destruct (sort_of k x) eqn:E; [|easy]. intros [C A]%andb_prop. eauto using among_data.
  Qed.

  Lemma sorted_truth b : sorted (truth b) SBool.
  Proof. apply sorted_data with []; [now destruct b|constructor]. Qed.

  Theorem respects_grows k k' ρ σ : grows k k' -> agrees k ρ σ -> fits k' σ -> respects k ρ -> respects k' σ.
  Proof.
    intros [(more & V & Named)] [A _] F R x B. unfold sort_of. destruct (nth_error _ x) as [entry|] eqn:N; [|easy]. intros [= <-].
    pose proof N as N'. rewrite V in N'. destruct (Nat.lt_ge_cases x (length (variables k))) as [L|L].
    - rewrite nth_error_app1 in N' by easy. rewrite A by easy. apply R. unfold sort_of. now rewrite N'.
    - rewrite nth_error_app2 in N' by easy. apply nth_error_In, (proj1 (Forall_forall _ _) Named) in N' as [m ->].
      rewrite (fits_meanings _ _ F _ _ _ N). destruct m; [apply sorted_int|apply sorted_truth].
  Qed.

  Lemma sorted_suits v A : sorted v A -> suits A v.
  Proof.
    intros H. split; [eauto using sorted_value|]. split; intros ->; inversion H as [| | |? c ? Bs ? E F]; subst; try easy; [eauto|].
    destruct c as [|[|[|]]]; try easy; injection E as <-; inversion F; [now exists true|now exists false].
  Qed.

  (** [σ] extends [ρ] to [k'], and [Q] holds however it is extended further. *)
  Definition extends (k k' : knowledge) (ρ : valuation) (Q : valuation -> Prop) : Prop :=
    length (variables k) <= length (variables k') /\ length (origins k) <= length (origins k') /\
    exists σ, agrees k ρ σ /\ meets k' σ /\ respects k' σ /\ forall τ, agrees k' σ τ -> Q τ.

  Lemma declare_extends A v k ρ : meets k ρ -> respects k ρ -> sorted v A ->
    extends k (declare A k) ρ (fun σ => value σ (length (variables k)) = v).
  Proof.
    intros M R H. destruct (declare_meets A v k ρ M (sorted_suits _ _ H)) as (σ & Ag & E & M').
    assert (exists m, variables (declare A k) = variables k ++ [(A, m)]) as [m V] by (unfold declare; destruct (meaning_for _ _); simpl; eauto).
    split; [rewrite V, app_length; lia|]. split; [unfold declare; destruct (meaning_for _ _); simpl; rewrite ?app_length; lia|].
    exists σ. do 2 (split; [easy|]). split.
    - intros x B. unfold sort_of. rewrite V. destruct (nth_error _ x) eqn:N; [|easy]. intros [= <-].
      apply nth_error_last in N as [N|[-> ->]]; [|now rewrite E]. rewrite (proj1 Ag) by (apply nth_error_Some; congruence).
      apply R. unfold sort_of. now rewrite N.
    - intros τ [-> _]; [easy|]. rewrite V, app_length. simpl. lia.
  Qed.

  Definition stands_for_any (A : sort) : Prop := forall v k ρ, meets k ρ -> respects k ρ -> sorted v A ->
    extends k (snd (any_value A k)) ρ (fun σ => ground σ (fst (any_value A k)) = v).

  Lemma in_turn_extends As : Forall stands_for_any As -> forall vs k ρ, meets k ρ -> respects k ρ -> Forall2 sorted vs As ->
    extends k (snd (in_turn any_value As k)) ρ (fun σ => map (ground σ) (fst (in_turn any_value As k)) = vs).
  Proof.
    induction 1 as [|A As H _ IH]; intros vs k ρ M R F; inversion_clear F as [|v ? ws ? V W].
    - do 2 (split; [easy|]). exists ρ. auto using agrees_refl.
    - destruct (H v k ρ M R V) as (L1 & O1 & σ & A1 & M1 & R1 & Q1). cbn [in_turn]. destruct (any_value A k) as [t k1].
      destruct (IH ws k1 σ M1 R1 W) as (L2 & O2 & τ & A2 & M2 & R2 & Q2). destruct (in_turn any_value As k1) as [ts k2].
      cbn [fst snd] in *. do 2 (split; [lia|]). exists τ. split; [eauto using agrees_trans|]. do 2 (split; [easy|]).
      intros υ A3. simpl. rewrite Q1, Q2; eauto using agrees_trans.
  Qed.

  (** What [any_value] makes may stand for each value of the sort. *)
  Theorem any_value_extends A : stands_for_any A.
  Proof.
    induction A as [| | |d As IH| |] using sort_induction; intros v k ρ M R H; try now apply declare_extends.
    cbn [any_value]. destruct (is_product d As) eqn:P; [|now apply declare_extends]. apply andb_prop in P as [_ P].
    inversion H as [| | |? c ? Bs vs E F]; subst; [easy|]. unfold fields_of in E.
    destruct (constructors_of d) as [|fields [|]]; try easy. destruct c as [|[|]]; try easy. injection E as <-.
    apply list_eqb_eq in P; [|apply Forall_forall; auto using sort_eqb_eq]. rewrite P in F.
    destruct (in_turn_extends As IH vs k ρ M R F) as (? & ? & σ & ? & ? & ? & Q). destruct (in_turn any_value As k) as [ts k'].
    do 2 (split; [easy|]). exists σ. do 3 (split; [easy|]). intros τ <-%Q. apply instance_op.
  Qed.
End Sorts.
