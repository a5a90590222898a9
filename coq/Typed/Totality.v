(** * Types of trees, and why a typed program whose calls descend has a meaning

    This is what [kernel/typed/totality.rs] relies on. A scheme is the family of its instances. *)

From Diacritic.Typed Require Export Programs.

(** A type variable is any set, and so is a type of total functions. *)
Inductive sort := Within (set : datum -> Prop) | Declared (of : nat) (arguments : list sort).

Definition anything : sort := Within (fun _ => True).

Fixpoint field_sort (arguments : list sort) (f : field) : sort :=
  match f with
  | Argument i => nth i arguments anything
  | Nested of parts => Declared of (map (field_sort arguments) parts)
  end.

Section Totality.
  Context {D : definitions}.

  Inductive is_of : sort -> datum -> Prop :=
  | of_set (set : datum -> Prop) d : set d -> is_of (Within set) d
  | of_data of arguments i fields ds :
      nth_error (constructors of) i = Some fields -> Forall2 is_of (map (field_sort arguments) fields) ds ->
      is_of (Declared of arguments) (Tree (Constructor of i) ds).

  Definition total (A B : sort) : sort :=
    Within (fun '(Tree h ds) => forall x, is_of A x -> takes h x /\ exists d, yields h (ds ++ [x]) d /\ is_of B d).

  Definition all_of (sorts : nat -> sort) (env : nat -> datum) := forall x, is_of (sorts x) (env x).

  (** [h] alone is of the sort [T]. *)
  Definition has_sort (h : head) (T : sort) := exists d, yields h [] d /\ is_of T d.

  Lemma fields_counted of i fields arguments ds :
    nth_error (constructors of) i = Some fields -> Forall2 is_of (map (field_sort arguments) fields) ds ->
    length ds = arity (Constructor of i).
  Proof. intros H <-%same_length. cbn. now rewrite (nth_error_nth _ _ _ H), map_length. Qed.

  Definition suit (h : head) (As : list sort) := forall A x, In A As -> is_of A x -> takes h x.

  Lemma suited_all h As ds : suit h As -> Forall2 is_of As ds -> Forall (takes h) ds.
  Proof. unfold suit. intros H. induction 1; cbn in *; constructor; eauto. Qed.

  Lemma curried h As R : length As = arity h -> suit h As ->
    (forall ds, Forall2 is_of As ds -> exists d, yields h ds d /\ is_of R d) -> has_sort h (fold_right total R As).
  Proof.
    intros Hlength Hsuit H.
    enough (Hrest : forall first, length first + length As = arity h ->
      (forall ds, Forall2 is_of As ds -> exists d, yields h (first ++ ds) d /\ is_of R d) ->
      exists d, yields h first d /\ is_of (fold_right total R As) d) by now apply Hrest.
    clear - Hsuit. induction As as [| A As IH]; cbn; intros first Hlength H.
    - rewrite <- (app_nil_r first). auto.
    - exists (Tree h first). split; [apply yields_itself, rests_below; lia |]. constructor. intros x Hx.
      split; [apply (Hsuit A); cbn; auto |].
      apply IH; [intros B y HB; apply Hsuit; now right | rewrite length_last; lia |]. intros ds Hds. rewrite <- app_assoc. apply H. now constructor.
  Qed.

  Lemma constructor_sort of arguments i fields : nth_error (constructors of) i = Some fields ->
    suit (Constructor of i) (map (field_sort arguments) fields) ->
    has_sort (Constructor of i) (fold_right total (Declared of arguments) (map (field_sort arguments) fields)).
  Proof.
    intros H Hsuit. apply curried; [cbn; now rewrite (nth_error_nth _ _ _ H), map_length | exact Hsuit |].
    intros ds Hds. exists (Tree (Constructor of i) ds). split; [| econstructor; eassumption].
    apply yields_itself. unfold rests. now rewrite (fields_counted _ _ _ _ _ H Hds).
  Qed.

  (** ** Typing *)

  (** A function of the group at hand is never handed on: it is only [Calling], until it has all its arguments. *)
  Inductive role := Plain (T : sort) | Calling (f : nat) (passed missing : list sort) (result : sort).

  Definition after (f : nat) (passed missing : list sort) (result : sort) : role :=
    match missing with [] => Plain result | _ => Calling f passed missing result end.

  Section Group.
    (** The functions that are defined together, with the sorts of their parameters and results. *)
    Variable group : nat -> list sort -> sort -> Prop.

    Inductive typed : (nat -> sort) -> program -> role -> Prop :=
    | typed_local G x : typed G (Local x) (Plain (G x))
    | typed_known G h T : has_sort h T -> typed G (Head h) (Plain T)
    | typed_apply G a b A B : typed G a (Plain (total A B)) -> typed G b (Plain A) -> typed G (Apply a b) (Plain B)
    | typed_let G a b A B : typed G a (Plain A) -> typed (bind A G) b (Plain B) -> typed G (Let a b) (Plain B)
    | typed_match G of arguments a branches B :
        typed G a (Plain (Declared of arguments)) -> length branches = length (constructors of) ->
        (forall i fields b, nth_error (constructors of) i = Some fields -> nth_error branches i = Some b ->
           typed (bind_all (map (field_sort arguments) fields) G) b (Plain B)) ->
        typed G (Match of a branches) (Plain B)
    | typed_sibling G f A As R : group f (A :: As) R -> typed G (Head (Function f)) (Calling f [] (A :: As) R)
    | typed_argument G a b f passed A missing R :
        typed G a (Calling f passed (A :: missing) R) -> typed G b (Plain A) ->
        typed G (Apply a b) (after f (passed ++ [A]) missing R).

    (** Running [e] comes to a call that names [f] and gives it all its arguments, [ds]. *)
    Inductive calls (f : nat) (ds : list datum) : (nat -> datum) -> program -> Prop :=
    | calls_here env es : Forall2 (means env) es ds -> length es = parameters f -> calls f ds env (call (Function f) es)
    | calls_function env a b : calls f ds env a -> calls f ds env (Apply a b)
    | calls_argument env a b : calls f ds env b -> calls f ds env (Apply a b)
    | calls_named env a b : calls f ds env a -> calls f ds env (Let a b)
    | calls_rest env a b x : means env a x -> calls f ds (bind x env) b -> calls f ds env (Let a b)
    | calls_subject env of a branches : calls f ds env a -> calls f ds env (Match of a branches)
    | calls_branch env of a branches i fields b :
        means env a (Tree (Constructor of i) fields) -> length fields = arity (Constructor of i) ->
        nth_error branches i = Some b -> calls f ds (bind_all fields env) b -> calls f ds env (Match of a branches).

    Definition returns (f : nat) (ds : list datum) :=
      forall As R, group f As R -> Forall2 is_of As ds -> exists d, yields (Function f) ds d /\ is_of R d.

    Definition plays (env : nat -> datum) (e : program) (r : role) : Prop :=
      match r with
      | Plain T => exists d, means env e d /\ is_of T d
      | Calling f passed missing R => group f (passed ++ missing) R /\
          exists es ds, e = call (Function f) es /\ Forall2 (means env) es ds /\ Forall2 is_of passed ds
      end.

    Hypothesis counted : forall f As R, group f As R -> length As = parameters f.
    Hypothesis suited : forall f As R, group f As R -> suit (Function f) As.

    Lemma typed_plays G e r : typed G e r -> forall env, all_of G env ->
      (forall f As R ds, group f As R -> calls f ds env e -> returns f ds) -> plays env e r.
    Proof.
      induction 1 as [G x | G h T (d & Hd & HT) | G a b A B _ IHa _ IHb | G a b A B _ IHa _ IHb
        | G of arguments a branches B _ IHa Hlength _ IHb | G f A As R Hf | G a b f passed A missing R _ IHa _ IHb];
        intros env Henv Hcalls.
      - exists (env x). split; [constructor | apply Henv].
      - exists d. split; [now constructor | exact HT].
      - destruct (IHa env) as ([h ds] & Ha & Hf), (IHb env) as (x & Hb & Hx); eauto using calls.
        inversion Hf as [? ? Htotal |]; subst. destruct (Htotal x Hx) as (? & d & Hd & HB). cbn. eauto using means_apply.
      - destruct (IHa env) as (x & Ha & Hx); eauto using calls.
        destruct (IHb (bind x env)) as (d & Hb & Hd); cbn; eauto using calls, means_let.
        exact (bind_related _ _ _ _ _ Hx Henv).
      - destruct (IHa env) as (x & Ha & Hx); eauto using calls. inversion Hx as [| ? ? i fields ds Hi Hds]; subst.
        pose proof (fields_counted _ _ _ _ _ Hi Hds) as Hcount. destruct (nth_error branches i) as [b |] eqn:Hb.
        + destruct (IHb i fields b Hi Hb (bind_all ds env)) as (d & Hd & HB); cbn; eauto using calls, means_match.
          exact (bind_all_related _ _ _ Hds _ _ Henv).
        + apply nth_error_None in Hb. rewrite Hlength in Hb. apply nth_error_None in Hb. congruence.
      - split; [exact Hf |]. now exists [], [].
      - destruct (IHa env) as (Hf & es & ds & -> & Hes & Hds), (IHb env) as (x & Hb & Hx); eauto using calls.
        rewrite <- call_last in Hcalls |- *. apply (fun H => Forall2_last _ _ _ b x H Hb) in Hes.
        apply (fun H => Forall2_last _ _ _ A x H Hx) in Hds. destruct missing; cbn; [| rewrite <- app_assoc; eauto 6].
        assert (Hcount : length (es ++ [b]) = parameters f).
        { now rewrite (same_length _ _ _ Hes), <- (same_length _ _ _ Hds), (counted _ _ _ Hf). }
        destruct (Hcalls f _ _ (ds ++ [x]) Hf (calls_here _ _ _ _ Hes Hcount) _ _ Hf Hds) as (d & Hd & HR).
        exists d. split; [| exact HR]. apply means_call; [cbn; lia |]. eexists. eauto using suited_all.
    Qed.

    (** The second call makes the first, which is of a function of the group. *)
    Definition is_made_by (next first : nat * list datum) :=
      (exists As R, group (fst next) As R) /\ calls (fst next) (snd next) (given (snd first)) (body (fst first)).

    Theorem group_total :
      (forall f As R, group f As R -> typed (bind_all As (fun _ => anything)) (body f) (Plain R)) ->
      (forall f As R ds, group f As R -> length ds = parameters f -> Acc is_made_by (f, ds)) ->
      forall f As R, group f As R -> has_sort (Function f) (fold_right total R As).
    Proof.
      intros Htyped Hends. assert (H : forall c, Acc is_made_by c -> returns (fst c) (snd c)).
      { induction 1 as [[f ds] _ IH]. intros As R Hf Hds. cbn in Hf, Hds.
        destruct (typed_plays _ _ _ (Htyped _ _ _ Hf) (given ds)) as (d & Hd & HR).
        - refine (bind_all_related _ _ _ Hds _ _ _). now constructor.
        - intros g Bs S xs Hg Hcall. apply (IH (g, xs)). split; eauto.
        - exists d. split; [| exact HR]. apply yields_result; [| exact Hd]. cbn. rewrite <- (same_length _ _ _ Hds). eauto. }
      intros f As R Hf. apply curried; [eauto | eauto |]. intros ds Hds. apply (H (f, ds)) with (As := As); auto.
      apply (Hends _ _ _ _ Hf). rewrite <- (same_length _ _ _ Hds). eauto.
    Qed.
  End Group.

  (** The typing of a value outside any group. *)
  Definition has_type (G : nat -> sort) (e : program) (T : sort) := typed (fun _ _ _ => False) G e (Plain T).

  Theorem typed_means G e T env : has_type G e T -> all_of G env -> exists d, means env e d /\ is_of T d.
  Proof. intros H Henv. now apply (typed_plays (fun _ _ _ => False)) with (env := env) in H. Qed.
End Totality.
