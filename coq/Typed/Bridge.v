(** * From programs to terms

    A term that reads as a program gives, in every evaluation context, the encoding of the tree that the program means. *)

From Diacritic.Typed Require Export Scott.

Section Bridge.
  Context {term : Type} {L : language term} {V : by_value L} {D : definitions}.

  (** The closed term of each function, and the values that the instance supplies. *)
  Variables function_term foreign_term : nat -> term.

  Definition term_of_head (h : head) : term :=
    match h with
    | Foreign x _ => foreign_term x
    (** The count is that of the type's constructors, if [i] is one of them. *)
    | Constructor of i => maker i (S (max i (pred (length (constructors of))))) (arity h)
    | Function f => function_term f
    end.

  (** A tree is encoded by the value that its head gives, on the encodings of its arguments. *)
  Inductive encodes : datum -> term -> Prop :=
  | encoding h ds vs t v :
      Forall2 encodes ds vs -> Forall (takes h) ds -> staged (term_of_head h) vs t -> gives t v -> is_passable v ->
      encodes (Tree h ds) v.

  Lemma encodes_passable d v : encodes d v -> is_passable v.
  Proof. now destruct 1. Qed.

  Theorem encodes_made of i ds v : i < length (constructors of) -> length ds = arity (Constructor of i) ->
    encodes (Tree (Constructor of i) ds) v -> exists vs, Forall2 encodes ds vs /\ v = made i (length (constructors of)) vs.
  Proof.
    intros Hi Hlength H. inversion H as [? ? vs t ? Hvs _ Ht Hv Hpassable]; subst. exists vs. split; [exact Hvs |].
    unfold term_of_head in Ht. rewrite <- Hlength, (same_length _ _ _ Hvs) in Ht.
    replace (S _) with (length (constructors of)) in Ht by lia.
    apply (gives_once t); auto using maker_made. now apply made_passable.
  Qed.

  Lemma staged_once f vs t : staged f vs t -> forall t', staged f vs t' -> t = t'.
  Proof.
    induction 1 as [| vs t g v _ IH Hg]; intros t' Ht'; inversion Ht' as [E | ? u g' ? Hu Hg' ? ? E]; subst;
      [reflexivity | now destruct vs | now destruct vs |].
    apply app_inj_tail in E as [-> ->]. apply IH in Hu as <-. f_equal. now apply (gives_once t).
  Qed.

  Theorem encodes_once : forall d v w, encodes d v -> encodes d w -> v = w.
  Proof.
    fix IH 1. intros [h ds] v w Hv Hw.
    assert (Hall : forall vs ws, Forall2 encodes ds vs -> Forall2 encodes ds ws -> vs = ws).
    { clear Hv Hw. induction ds as [| d ds IHds]; intros vs ws Hvs Hws; inversion Hvs; inversion Hws; [reflexivity |].
      f_equal; [now apply (IH d) | now apply IHds]. }
    clear IH. inversion Hv as [? ? vs t ? Hvs _ Ht]. inversion Hw as [? ? ws u ? Hws _ Hu]. subst.
    rewrite (Hall _ _ Hws Hvs) in Hu. rewrite <- (staged_once _ _ _ Ht _ Hu) in *. now apply (gives_once t).
  Qed.

  (** Whatever value [u] gives, [t] does too: [t] comes to [u], or is a function of which [u] supplies the free variables. *)
  Definition leads (t u : term) := forall v, is_passable v -> gives u v -> gives t v.

  (** The readings of [kernel/typed/totality.rs]. The [thunk] of a match is the [I] after its branches, if it has one. *)
  Inductive reads (locals : nat -> term) (t : term) : program -> Prop :=
  | reads_local x : leads t (locals x) -> reads locals t (Local x)
  | reads_head h : leads t (term_of_head h) -> reads locals t (Head h)
  | reads_apply u s a b : leads t (application u s) -> reads locals u a -> reads locals s b -> reads locals t (Apply a b)
  | reads_let k s a b :
      leads t (application k s) -> is_passable k -> reads locals s a ->
      (forall v, is_passable v -> reads (bind v locals) (application k v) b) -> reads locals t (Let a b)
  | reads_match of s arms thunk a branches :
      leads t (applied_to (applied_to s arms) thunk) -> Forall is_passable arms -> length arms = length branches ->
      reads locals s a ->
      (forall i arm b vs, nth_error arms i = Some arm -> nth_error branches i = Some b ->
         length vs = arity (Constructor of i) -> Forall is_passable vs ->
         reads (bind_all vs locals) (applied_to (applied_to arm vs) thunk) b) ->
      reads locals t (Match of a branches).

  (** Each function's term waits for its parameters and then reads as its body, and [answers] tells the truth. *)
  Record faithful : Prop := {
    function_waits : forall f vs t, staged (function_term f) vs t -> length vs < parameters f ->
      exists v, gives t v /\ is_passable v;
    function_reads : forall f vs t, staged (function_term f) vs t -> length vs = parameters f ->
      reads (bind_all vs (fun _ => foreign_term 0)) t (body f);
    foreign_passable : forall x, is_passable (foreign_term x);
    foreign_waits : forall x n ds vs t, Forall2 encodes ds vs -> staged (foreign_term x) vs t -> length vs < n ->
      Forall (takes (Foreign x n)) ds -> exists v, gives t v /\ is_passable v;
    foreign_answers : forall x ds d vs t, answers x ds d -> Forall2 encodes ds vs -> staged (foreign_term x) vs t ->
      exists v, gives t v /\ encodes d v }.

  Hypothesis is_faithful : faithful.

  Lemma all_passable ds vs : Forall2 encodes ds vs -> Forall is_passable vs.
  Proof. induction 1; eauto using encodes_passable. Qed.

  Lemma unbound_encoded : encodes (Tree unbound []) (foreign_term 0).
  Proof. econstructor; [constructor | constructor | constructor | apply gives_itself | now apply foreign_passable]. Qed.

  Theorem bridge env e d : means env e d -> forall locals t,
    (forall x, encodes (env x) (locals x)) -> reads locals t e -> exists v, gives t v /\ encodes d v.
  Proof.
    revert env e d. apply (means_induction (fun env e d => forall locals t,
      (forall x, encodes (env x) (locals x)) -> reads locals t e -> exists v, gives t v /\ encodes d v) (fun h ds d => forall vs t,
      Forall2 encodes ds vs -> Forall (takes h) ds -> staged (term_of_head h) vs t -> exists v, gives t v /\ encodes d v)).
    - intros env x locals t H Ht. inversion Ht as [? Hleads | | | |]. exists (locals x).
      eauto using gives_itself, encodes_passable.
    - intros env h d _ IH locals t _ Ht. inversion Ht as [| ? Hleads | | |].
      destruct (IH [] (term_of_head h)) as (v & ? & ?); [constructor .. | eauto using encodes_passable].
    - intros env a b h ds x d _ IHa _ IHb _ IH Hx locals t H Ht. inversion Ht as [| | u s ? ? Hleads Hu Hs | |]; subst.
      destruct (IHa _ _ H Hu) as (f & Hf & Hencodes), (IHb _ _ H Hs) as (w & Hw & ?). inversion Hencodes; subst.
      destruct (IH (vs ++ [w]) (application f w)) as (v & Hv & ?);
        [now apply Forall2_last | apply Forall_app; auto | eauto using staged_next, encodes_passable |].
      exists v. split; [| assumption]. apply Hleads; [eauto using encodes_passable |].
      eapply gives_twice; [apply gives_function, Hf |]. eapply gives_twice; [now apply gives_argument, Hw | exact Hv].
    - intros env a b x d _ IHa _ IHb locals t H Ht. inversion Ht as [| | | k s ? ? Hleads Hk Hs Hb |]; subst.
      destruct (IHa _ _ H Hs) as (w & Hw & Hx).
      destruct (IHb _ _ (bind_related _ _ _ _ _ Hx H) (Hb _ (encodes_passable _ _ Hx))) as (v & Hv & ?).
      exists v. split; [| assumption]. apply Hleads; [eauto using encodes_passable |].
      eapply gives_twice; [now apply gives_argument, Hw | exact Hv].
    - intros env of a branches i ds b d _ IHa Hfields Hcount Hb _ IHb locals t H Ht.
      inversion Ht as [| | | | ? s arms thunk ? ? Hleads Harms Hlength Hs Hbranches]; subst.
      assert (Hi : i < length branches) by (apply nth_error_Some; congruence).
      destruct (nth_error arms i) as [arm |] eqn:Harm; [| apply nth_error_None in Harm; lia].
      destruct (IHa _ _ H Hs) as (w & Hw & Hmade). apply encodes_made in Hmade as (vs & Hvs & ->); [| lia | exact Hfields].
      rewrite (same_length _ _ _ Hvs) in Hfields. rewrite <- Hcount, <- Hlength in Hw.
      destruct (IHb _ _ (bind_all_related _ _ _ Hvs _ _ H) (Hbranches _ _ _ _ Harm Hb Hfields (all_passable _ _ Hvs)))
        as (v & Hv & ?).
      exists v. split; [| assumption]. apply Hleads; [eauto using encodes_passable |].
      eapply gives_twice; [| exact Hv]. apply gives_applied.
      eapply gives_twice; [apply gives_applied, Hw | now apply gives_branch].
    - intros h ds Hrests vs t Hvs Htakes Ht.
      enough (exists v, gives t v /\ is_passable v) as (v & ? & ?) by (exists v; split; [| econstructor]; eassumption).
      rewrite (same_length _ _ _ Hvs) in Hrests. destruct h as [x [| n] | of i | f].
      + inversion Ht; subst; [| rewrite length_last in Hrests; cbn in Hrests; lia].
        eexists. split; [apply gives_itself | now apply foreign_passable].
      + now apply (foreign_waits is_faithful x (S n) ds vs).
      + apply maker_rests in Ht; [exact Ht | lia | exact Hrests].
      + now apply (function_waits is_faithful f vs).
    - intros f ds d Hlength _ IH vs t Hvs _ Ht. rewrite (same_length _ _ _ Hvs) in Hlength.
      eapply IH; [| apply (function_reads is_faithful); eassumption].
      apply (bind_all_related _ _ _ Hvs). intros _. apply unbound_encoded.
    - intros x n ds d _ Hd vs t Hvs _ Ht. now apply (foreign_answers is_faithful x ds d vs).
  Qed.

  (** Terms that read as programs with one meaning give the very same value. *)
  Corollary same_value_given env locals a b d t s : (forall x, encodes (env x) (locals x)) ->
    means env a d -> means env b d -> reads locals t a -> reads locals s b ->
    exists v, is_passable v /\ gives t v /\ gives s v.
  Proof.
    intros H Ha Hb Ht Hs. destruct (bridge _ _ _ Ha _ _ H Ht) as (v & ? & Hv), (bridge _ _ _ Hb _ _ H Hs) as (w & ? & Hw).
    rewrite (encodes_once _ _ _ Hw Hv) in *. eauto using encodes_passable.
  Qed.
End Bridge.
