(** * Showing that a given value is a member of a type

    A refutation gives data, and functions made of matches and constructors. Such a function is run on a variable,
    which is split by its constructors whenever the run waits for it. *)

From Coq Require Import Relations.
From Diacritic.Kernel Require Import Embedding.
From Diacritic.Typed Require Import Statement.

(** ** Terms of the pure lambda calculus *)

Fixpoint is_plain (t : term) : bool :=
  match t with Var _ => true | Lam t => is_plain t | App t s => is_plain t && is_plain s | _ => false end.

Definition is_ready (t : term) : bool := match t with Var _ | Lam _ => true | _ => false end.

(** A step that every calculus takes, by value or by name. *)
Fixpoint head_step (t : term) : option term :=
  match t with
  | App (Lam body) v => if is_ready v then Some (open body v) else None
  | App t s => option_map (fun u => App u s) (head_step t)
  | _ => None
  end.

Definition scott (i n : nat) (fields : list term) : term :=
  Nat.iter n Lam (fold_left App (map (rename (Nat.add n)) fields) (Var (n - S i))).

Lemma subst_lams n : forall sigma t, subst sigma (Nat.iter n Lam t) = Nat.iter n Lam (subst (Nat.iter n up sigma) t).
Proof.
  induction n as [| n IH]; intros sigma t; [reflexivity |].
  change (Lam (subst (up sigma) (Nat.iter n Lam t)) = Lam (Nat.iter n Lam (subst (Nat.iter (S n) up sigma) t))).
  rewrite IH. do 3 f_equal. clear. induction n as [| n IH]; [reflexivity | exact (f_equal up IH)].
Qed.

Lemma ups_bound sigma n : forall x, x < n -> Nat.iter n up sigma x = Var x.
Proof.
  induction n as [| n IH]; intros [| x] H; try easy.
  change (lift (Nat.iter n up sigma x) = Var (S x)). now rewrite IH by lia.
Qed.

Lemma ups_free sigma n x : Nat.iter n up sigma (n + x) = rename (Nat.add n) (sigma x).
Proof.
  induction n as [| n IH]; [rewrite rename_subst; symmetry; now apply subst_identity |].
  change (lift (Nat.iter n up sigma (n + x)) = rename (Nat.add (S n)) (sigma x)).
  rewrite IH, !rename_subst. now apply rename_of_subst.
Qed.

Lemma subst_scott sigma i n fields : i < n -> subst sigma (scott i n fields) = scott i n (map (subst sigma) fields).
Proof.
  intros Hi. unfold scott. rewrite subst_lams. f_equal.
  rewrite <- (ups_bound sigma n (n - S i)) at 2 by lia.
  change (Nat.iter n up sigma (n - S i)) with (subst (Nat.iter n up sigma) (Var (n - S i))).
  generalize (Var (n - S i)). induction fields as [| v fields IH]; intros t; [reflexivity |].
  cbn [map fold_left]. rewrite IH. cbn [subst]. do 2 f_equal.
  rewrite (subst_of_rename v _ _ _ (ups_free sigma n)). symmetry. now apply rename_of_subst.
Qed.

(** Guesses that are checked afterwards: the variable at the head of a term, its arguments, and a constructor's body. *)
Fixpoint head_of (t : term) : nat := match t with App t _ => head_of t | Var x => x | _ => 0 end.
Fixpoint arguments_of (t : term) : list term := match t with App t s => arguments_of t ++ [s] | _ => [] end.
Fixpoint body_of (t : term) : term := match t with Lam t => body_of t | _ => t end.

Definition before {A} (first : list A) (rest : nat -> A) : nat -> A := fold_right extend rest first.

Lemma before_first {A} (rest : nat -> A) first : map (before first rest) (seq 0 (length first)) = first.
Proof.
  induction first as [| a first IH]; [reflexivity |].
  cbn [length seq map]. rewrite <- seq_shift, map_map. exact (f_equal (cons a) IH).
Qed.

Lemma before_rest {A} (rest : nat -> A) first x : before first rest (length first + x) = rest x.
Proof. now induction first. Qed.

(** [x] becomes constructor [i] of [n], on [k] new variables. *)
Definition split_as (x i n k : nat) : substitution :=
  fun y => if y =? x then scott i n (map Var (seq 0 k)) else Var (k + y).

Lemma subst_split sigma x i n fields t : i < n -> sigma x = scott i n fields ->
  subst (before fields sigma) (subst (split_as x i n (length fields)) t) = subst sigma t.
Proof.
  intros Hi Hx. apply subst_of_subst. intros y. unfold split_as. destruct (Nat.eqb_spec y x) as [-> |].
  - rewrite subst_scott, map_map, Hx by assumption. f_equal. apply before_first.
  - apply before_rest.
Qed.

Fixpoint pairwise {A B} (P : A -> B -> Prop) (xs : list A) (ys : list B) : Prop :=
  match xs, ys with [], [] => True | x :: xs, y :: ys => P x y /\ pairwise P xs ys | _, _ => False end.

Fixpoint each {A} (P : nat -> A -> Prop) (xs : list A) : Prop :=
  match xs with [] => True | x :: xs => P 0 x /\ each (fun i => P (S i)) xs end.

Lemma each_nth {A} (xs : list A) : forall P i x, each P xs -> nth_error xs i = Some x -> P i x.
Proof.
  induction xs as [| y xs IH]; intros P [| i] x; try easy; intros [Hy H]; [now intros [= <-] | apply (IH _ _ _ H)].
Qed.

Section Members.
  Context {term' : Type} (L : language term') (embed : term' -> term).
  Local Notation type := (type_over term').

  (** ** What a calculus must show *)

  Record embeds : Prop := {
    on_variable : forall x, embed (variable x) = Var x;
    on_abstraction : forall t, embed (abstraction t) = Lam (embed t);
    on_application : forall t s, embed (application t s) = App (embed t) (embed s);
    on_renamed : forall t xi, embed (renamed xi t) = rename xi (embed t);
    one_to_one : forall t s, embed t = embed s -> t = s;
    variable_passable : forall x, passable (variable x) = true;
    abstraction_passable : forall t, passable (abstraction t) = true;
    has_beta : forall t v, passable v = true -> exists u, embed u = open (embed t) (embed v) /\
      forall F, is_evaluation F -> reduces (plugged F (application (abstraction t) v)) (plugged F u);
    has_layer : forall F s, is_evaluation F ->
      exists G, is_evaluation G /\ forall t, plugged G t = plugged F (application t s) }.

  (** ** The test. Sets cannot be compared by a program, so it computes a conjunction of trivial facts. *)

  Section Cases.
    Variable fits : (nat -> type) -> type -> term -> Prop.
    Variable types : nat -> type.

    Definition field_fits (T : type) (t : term) : Prop :=
      match T, is_ready t with Total _ _, _ | _, false => False | _, true => fits types T t end.

    Definition data_fits constructors arguments (t : term) : Prop :=
      let n := length constructors in
      let i := n - S (head_of (body_of t)) in
      let vs := map (rename (fun x => x - n)) (arguments_of (body_of t)) in
      match nth_error constructors i, same t (scott i n vs) with
      | Some fields, true => pairwise field_fits (map (field_type constructors arguments) fields) vs
      | _, _ => False
      end.

    Definition value_fits (T : type) (t : term) : Prop :=
      match T, t with
      | Among values, _ => forall v, values v
      | _, Var x => types x = T
      | Data constructors arguments, _ => data_fits constructors arguments t
      | Total A B, Lam body => fits (A .: types) B body
      | _, _ => False
      end.

    Definition cases_fit (T : type) (t : term) (x : nat) : Prop :=
      match types x with
      | Data constructors arguments =>
          each (fun i fields =>
            fits (before (map (field_type constructors arguments) fields) types) T
              (subst (split_as x i (length constructors) (length fields)) t)) constructors
      | _ => False
      end.
  End Cases.

  (** [t] gives a member of [T] whenever its variables are members of their [types]. *)
  Fixpoint fits (fuel : nat) (types : nat -> type) (T : type) (t : term) : Prop :=
    match fuel, is_plain t with
    | S fuel, true =>
        if is_ready t then value_fits (fits fuel) types T t else
        match head_step t with Some u => fits fuel types T u | None => cases_fit (fits fuel) types T t (head_of t) end
    | _, _ => False
    end.

  (** ** It is sound *)

  Hypothesis laws : embeds.

  Let is_in (T : type) (t : term) := exists v, t = embed v /\ member T v.
  Let leads (t u : term) := exists a b, t = embed a /\ u = embed b /\ gives a b.
  Let yields (T : type) (t : term) := exists u, leads t u /\ is_in T u.
  Let respects (types : nat -> type) (sigma : substitution) := forall x, is_in (types x) (sigma x).
  Let embedded (t : term) := exists a, t = embed a.

  Lemma embed_made i n vs : embed (made i n vs) = scott i n (map embed vs).
  Proof.
    unfold made, scott. rewrite <- (on_variable laws). generalize (variable (n - S i)) as t, (Nat.add n) as xi.
    intros t xi. induction n as [| n IH]; [| cbn; rewrite (on_abstraction laws); f_equal; exact IH].
    revert t. induction vs as [| v vs IH]; intros t; [reflexivity |].
    cbn in *. now rewrite IH, (on_application laws), (on_renamed laws).
  Qed.

  Lemma member_passable T v : member T v -> passable v = true.
  Proof.
    assert (Htree : tree T v -> passable v = true).
    { intros [| [| fields others] arguments [| i] ? ? Hi _]; try easy; apply laws. }
    destruct T; try exact Htree. now intros [].
  Qed.

  Lemma tree_member T v : tree T v -> member T v.
  Proof. intros H. now destruct H eqn:E. Qed.

  Lemma up_embedded sigma : (forall x, embedded (sigma x)) -> forall x, embedded (up sigma x).
  Proof.
    intros H [| x]; [exists (variable 0); now rewrite (on_variable laws) |].
    destruct (H x) as [a Ha]. exists (renamed S a). now rewrite (on_renamed laws), <- Ha.
  Qed.

  Lemma plain_embedded t : forall sigma,
    is_plain t = true -> (forall x, embedded (sigma x)) -> embedded (subst sigma t).
  Proof.
    induction t as [| t IH | t IHt s IHs | | | | | | | |]; try discriminate; intros sigma Hplain H; [apply H | |].
    - destruct (IH _ Hplain (up_embedded _ H)) as [a Ha].
      exists (abstraction a). now rewrite (on_abstraction laws), <- Ha.
    - apply andb_prop in Hplain as [Ht Hs]. destruct (IHt _ Ht H) as [a Ha], (IHs _ Hs H) as [b Hb].
      exists (application a b). now rewrite (on_application laws), <- Ha, <- Hb.
  Qed.

  Lemma respects_embedded types sigma : respects types sigma -> forall x, embedded (sigma x).
  Proof. intros H x. destruct (H x) as (v & Hv & _). now exists v. Qed.

  Lemma lam_embedded types sigma body :
    respects types sigma -> is_plain body = true -> embedded (subst (up sigma) body).
  Proof. intros H Hplain. exact (plain_embedded _ _ Hplain (up_embedded _ (respects_embedded _ _ H))). Qed.

  Lemma ready_passable types sigma t : respects types sigma -> is_plain t = true -> is_ready t = true ->
    exists v, subst sigma t = embed v /\ passable v = true.
  Proof.
    intros H Hplain. destruct t as [x | body | | | | | | | | |]; try easy; intros _.
    - destruct (H x) as (v & Hv & Hmember%member_passable). now exists v.
    - destruct (lam_embedded _ _ body H Hplain) as [a Ha].
      exists (abstraction a). rewrite (on_abstraction laws), <- Ha. split; [reflexivity | apply laws].
  Qed.

  Lemma gives_trans a b c : gives a b -> gives b c -> gives a c.
  Proof. intros H H' F HF. apply clos_rt_rt1n. eapply rt_trans; apply clos_rt1n_rt; [apply H | apply H']; exact HF. Qed.

  Lemma beta_gives t v : passable v = true ->
    exists u, embed u = open (embed t) (embed v) /\ gives (application (abstraction t) v) u.
  Proof.
    intros (u & Hu & H)%(has_beta laws t). exists u. split; [exact Hu |].
    intros F HF. econstructor; [exact (H F HF) | constructor].
  Qed.

  Lemma head_step_leads types sigma t : respects types sigma ->
    forall u, is_plain t = true -> head_step t = Some u -> leads (subst sigma t) (subst sigma u).
  Proof.
    intros H. induction t as [| | t IH s _ | | | | | | | |]; try easy. intros u [Ht Hs]%andb_prop.
    destruct t as [| body | t1 t2 | | | | | | | |]; try easy.
    - cbn [head_step]. destruct (is_ready s) eqn:Hready; [intros [= <-] | easy].
      destruct (lam_embedded _ _ body H Ht) as [a Ha], (ready_passable _ _ _ H Hs Hready) as (v & Hv & Hpassable).
      destruct (beta_gives a v Hpassable) as (b & Hb & Hgives). exists (application (abstraction a) v), b.
      now rewrite subst_open, Hb, (on_application laws), (on_abstraction laws), <- Ha, <- Hv.
    - change (head_step (App (App t1 t2) s)) with (option_map (fun u => App u s) (head_step (App t1 t2))).
      destruct (head_step (App t1 t2)) as [t' |]; [intros [= <-] | easy].
      destruct (IH _ Ht eq_refl) as (a & b & Ha & Hb & Hgives).
      destruct (plain_embedded _ _ Hs (respects_embedded _ _ H)) as [c Hc].
      exists (application a c), (application b c). rewrite !(on_application laws), <- Ha, <- Hb, <- Hc. repeat split.
      intros F (G & HG & Hplug)%(has_layer laws F c). rewrite <- !Hplug. exact (Hgives G HG).
  Qed.

  Let sound (fits : (nat -> type) -> type -> term -> Prop) := forall types T t sigma,
    fits types T t -> respects types sigma -> if is_ready t then is_in T (subst sigma t) else yields T (subst sigma t).

  Lemma sound_yields test types T t sigma :
    sound test -> test types T t -> respects types sigma -> yields T (subst sigma t).
  Proof.
    intros Hsound Ht H. specialize (Hsound _ _ _ _ Ht H). destruct (is_ready t); [| exact Hsound].
    eexists. split; [| exact Hsound]. destruct Hsound as (v & -> & _). exists v, v. repeat split. constructor.
  Qed.

  Lemma fields_fit test types sigma : sound test -> respects types sigma ->
    forall Ts ts, pairwise (field_fits test types) Ts ts ->
    exists vs, map (subst sigma) ts = map embed vs /\ Forall2 tree Ts vs.
  Proof.
    intros Hsound H. induction Ts as [| T Ts IH]; intros [| t ts]; try easy; [now exists [] |].
    intros [Ht (vs & Hvs & Htrees)%IH]. unfold field_fits in Ht.
    assert (exists v, subst sigma t = embed v /\ tree T v) as (v & Hv & Htree).
    { specialize (Hsound types T t sigma). destruct T, (is_ready t); try easy; exact (Hsound Ht H). }
    exists (v :: vs). cbn. rewrite Hv, Hvs. auto.
  Qed.

  Lemma data_fits_sound test types sigma constructors arguments t : sound test -> respects types sigma ->
    data_fits test types constructors arguments t -> is_in (Data constructors arguments) (subst sigma t).
  Proof.
    intros Hsound H. unfold data_fits. generalize (length constructors - S (head_of (body_of t))) as i. intros i.
    destruct (nth_error constructors i) as [fields |] eqn:Hi; [| easy].
    destruct (same t _) eqn:Ht; [apply same_eq in Ht | easy].
    intros (vs & Hvs & Htrees)%(fields_fit _ _ _ Hsound H).
    exists (made i (length constructors) vs). split; [| exact (node _ _ _ _ _ Hi Htrees)].
    rewrite Ht, subst_scott, Hvs, embed_made; [reflexivity |]. apply nth_error_Some. congruence.
  Qed.

  Lemma function_sound test types sigma A B body : sound test -> respects types sigma -> is_plain body = true ->
    test (A .: types) B body -> is_in (Total A B) (subst sigma (Lam body)).
  Proof.
    intros Hsound H Hplain Hbody. destruct (lam_embedded _ _ body H Hplain) as [t Ht].
    exists (abstraction t). split; [now rewrite (on_abstraction laws), <- Ht |]. split; [apply laws |]. intros a Ha.
    destruct (sound_yields _ _ _ _ (embed a .: sigma) Hsound Hbody)
      as (? & (b & c & Hb & -> & Hgives) & v & Hv & Hmember).
    { intros [| x]; [now exists a | apply H]. }
    destruct (beta_gives t a (member_passable _ _ Ha)) as (u & Hu & Hbeta).
    rewrite <- Ht, open_up, Hb in Hu. apply (one_to_one laws) in Hu as ->, Hv as ->. eauto using gives_trans.
  Qed.

  Lemma value_fits_sound test types sigma T t : sound test -> respects types sigma ->
    is_plain t = true -> is_ready t = true -> value_fits test types T t -> is_in T (subst sigma t).
  Proof.
    intros Hsound H Hplain Hready. destruct T.
    1: { intros Hall. destruct (ready_passable _ _ _ H Hplain Hready) as (v & Hv & Hpassable).
         exists v. split; [exact Hv | now apply leaf]. }
    all: destruct t; try discriminate; cbn [value_fits]; try (intros <-; apply H); try contradiction.
    - now apply data_fits_sound.
    - now apply function_sound.
  Qed.

  Lemma respects_before types sigma Ts vs :
    respects types sigma -> Forall2 tree Ts vs -> respects (before Ts types) (before (map embed vs) sigma).
  Proof.
    intros H. induction 1 as [| T v Ts vs Hv%tree_member _ IH]; [exact H |]. intros [| x]; [now exists v | apply IH].
  Qed.

  Lemma cases_fit_sound test types sigma T t x :
    sound test -> respects types sigma -> cases_fit test types T t x -> yields T (subst sigma t).
  Proof.
    intros Hsound H. unfold cases_fit. destruct (H x) as (v & Hv & Hmember).
    destruct (types x) as [| constructors arguments | | |]; try easy. intros Hcases.
    inversion Hmember as [| ? ? i fields vs Hi Htrees]; subst. rewrite embed_made in Hv.
    assert (Hlength : length (map embed vs) = length fields).
    { rewrite <- (map_length (field_type constructors arguments) fields). clear - Htrees. induction Htrees; cbn; auto. }
    rewrite <- (subst_split sigma x i (length constructors) (map embed vs)), Hlength;
      [| apply nth_error_Some; congruence | exact Hv].
    exact (sound_yields _ _ _ _ _ Hsound (each_nth _ _ _ _ Hcases Hi) (respects_before _ _ _ _ H Htrees)).
  Qed.

  Lemma fits_sound fuel : sound (fits fuel).
  Proof.
    induction fuel as [| fuel IH]; intros types T t sigma; [easy |]. cbn [fits].
    destruct (is_plain t) eqn:Hplain; [| easy]. intros Ht H.
    destruct (is_ready t) eqn:Hready; [now apply (value_fits_sound _ types _ _ _ IH) |].
    destruct (head_step t) as [u |] eqn:Hstep; [| exact (cases_fit_sound _ _ _ _ _ _ IH H Ht)].
    destruct (head_step_leads _ _ _ H _ Hplain Hstep) as (a & b & Ha & Hb & Hab).
    destruct (sound_yields _ _ _ _ _ IH Ht H) as (w & (b' & c & Hb' & Hc & Hbc) & Hw).
    rewrite Hb in Hb'. apply (one_to_one laws) in Hb' as <-.
    exists w. split; [exists a, c; eauto using gives_trans | exact Hw].
  Qed.

  Definition has_type (fuel : N) (T : type) (v : term') : Prop :=
    if is_ready (embed v) then fits (N.to_nat fuel) (fun _ => Any) T (embed v) else False.

  Theorem has_type_sound fuel T v : has_type fuel T v -> member T v.
  Proof.
    unfold has_type. pose proof (fits_sound (N.to_nat fuel) (fun _ => Any) T (embed v) Var) as Hsound.
    rewrite subst_var in Hsound. destruct (is_ready (embed v)); [intros Hv | easy].
    destruct (Hsound Hv) as (w & ->%(one_to_one laws) & Hw); [| exact Hw].
    intros x. exists (variable x). rewrite (on_variable laws). split; [reflexivity | now apply leaf, laws].
  Qed.
End Members.
