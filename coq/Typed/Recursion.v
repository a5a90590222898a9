(** * What follows from a function's body: that it ends, that a parameter limits it, that it is a polynomial

    Each test looks only at numbers, for all of them at once: the sizes of the locals, or the locals themselves. *)

From Diacritic.Typed Require Export Totality Sizes Polynomials.

Section Recursion.
  Context {D : definitions}.

  Lemma calls_in_argument f ds env h es e : In e es -> calls f ds env e -> calls f ds env (call h es).
  Proof.
    intros Hin H. induction es as [| last es IH] using rev_ind; [easy |]. rewrite call_last.
    apply in_app_or in Hin as [Hin | [-> | []]]; auto using calls_function, calls_argument.
  Qed.

  (** ** Sizes *)

  Definition are_sizes (env : nat -> datum) (known : nat -> nat) := forall x, size (env x) <= known x.

  (** The result of [e] is no larger than [n], if parameter [i] of [f] limits it wherever [limits f i]. *)
  Inductive no_larger (limits : nat -> nat -> Prop) : (nat -> nat) -> program -> nat -> Prop :=
  | no_larger_local known x : no_larger limits known (Local x) (known x)
  | no_larger_constructor known of i : no_larger limits known (Head (Constructor of i)) (weight (Constructor of i))
  | no_larger_made known a b m n :
      is_made a = true -> no_larger limits known a m -> no_larger limits known b n -> no_larger limits known (Apply a b) (m + n)
  | no_larger_let known a b m n :
      no_larger limits known a m -> no_larger limits (bind m known) b n -> no_larger limits known (Let a b) n
  | no_larger_dropped known a b n : (forall m, no_larger limits (bind m known) b n) -> no_larger limits known (Let a b) n
  | no_larger_call known f i es e n :
      limits f i -> length es = parameters f -> nth_error es i = Some e -> no_larger limits known e n ->
      no_larger limits known (call (Function f) es) n.

  Definition limits_at (f i : nat) (ds : list datum) :=
    forall d x, yields (Function f) ds d -> length ds = parameters f -> nth_error ds i = Some x -> size d <= size x.

  Lemma no_larger_sound limits known e n : no_larger limits known e n -> forall env d, are_sizes env known ->
    (forall f i ds, limits f i -> calls f ds env e -> limits_at f i ds) -> means env e d -> size d <= n.
  Proof.
    induction 1 as [| | known a b m n Hmade _ IHa _ IHb | known a b m n _ IHa _ IHb | known a b n _ IH
      | known f i es e n Hf Hlength Hi _ IH]; intros env d Henv Hcalls Hd.
    - inversion Hd. apply Henv.
    - apply (means_made _ _ _ []) in Hd as (ds & Hds & ->). inversion Hds. cbn. lia.
    - destruct (made_size _ _ _ _ Hmade Hd) as (x & y & Hx & Hy & ->).
      apply Nat.add_le_mono; [apply (IHa env) | apply (IHb env)]; eauto using calls_function, calls_argument.
    - inversion Hd as [| | | ? ? ? x |]; subst. apply (IHb (bind x env)); eauto using calls_rest.
      intros [| y]; [apply (IHa env); eauto using calls_named | apply Henv].
    - inversion Hd as [| | | ? ? ? x |]; subst. apply (IH (size x) (bind x env)); eauto using calls_rest.
      intros [| y]; [reflexivity | apply Henv].
    - apply means_call in Hd as (ds & Hds & Hd & _); [| cbn; lia]. destruct (nth_related _ _ _ Hds _ _ Hi) as (x & Hx & He).
      transitivity (size x); [| apply (IH env); eauto using calls_in_argument, nth_error_In].
      apply (Hcalls f i ds Hf); auto using calls_here. now rewrite <- (same_length _ _ _ Hds).
  Qed.

  (** All that is known of the size of a result, where those of the locals are [exact]. *)
  Definition could_be (exact : nat -> nat) (e : program) (n : nat) :=
    (forall x, e = Local x -> n = exact x) /\ forall m, no_larger is_limit exact e m -> n <= m.

  Definition are_exact (env : nat -> datum) (exact : nat -> nat) := forall x, size (env x) = exact x.

  Lemma could_be_size env exact e d : are_exact env exact -> means env e d -> could_be exact e (size d).
  Proof.
    intros Henv Hd. split; [intros x ->; inversion Hd; apply Henv |]. intros m Hm.
    apply (no_larger_sound _ _ _ _ Hm env); [intros x; now rewrite Henv | | exact Hd]. intros f i ds H _ ? ?. apply H.
  Qed.

  Lemma exact_all ds : forall env exact, are_exact env exact -> are_exact (bind_all ds env) (bind_all (map size ds) exact).
  Proof. refine (bind_all_related (fun d n => size d = n) _ _ _). induction ds; now constructor. Qed.

  Definition of_parameters (ns : list nat) : nat -> nat := bind_all ns (fun _ => 1).

  Lemma exact_given ds : are_exact (given ds) (of_parameters (map size ds)).
  Proof. now apply (exact_all ds). Qed.

  (** ** Termination, by a measure *)

  (** Each call in [e] is [allowed], by the sizes of its arguments. *)
  Inductive guarded (allowed : nat -> list nat -> Prop) : (nat -> nat) -> program -> Prop :=
  | guarded_local exact x : guarded allowed exact (Local x)
  | guarded_head exact h : (forall f, h = Function f -> parameters f = 0 -> allowed f []) -> guarded allowed exact (Head h)
  | guarded_apply exact a b :
      guarded allowed exact a -> guarded allowed exact b ->
      (forall f es ns, Apply a b = call (Function f) es -> length es = parameters f -> Forall2 (could_be exact) es ns -> allowed f ns) ->
      guarded allowed exact (Apply a b)
  | guarded_let exact a b :
      guarded allowed exact a -> (forall n, could_be exact a n -> guarded allowed (bind n exact) b) -> guarded allowed exact (Let a b)
  | guarded_match exact of a branches :
      guarded allowed exact a ->
      (forall i b ns, nth_error branches i = Some b -> length ns = arity (Constructor of i) ->
         could_be exact a (weight (Constructor of i) + list_sum ns) -> guarded allowed (bind_all ns exact) b) ->
      guarded allowed exact (Match of a branches).

  Lemma guarded_calls allowed f ds env e : calls f ds env e ->
    forall exact, are_exact env exact -> guarded allowed exact e -> allowed f (map size ds).
  Proof.
    induction 1 as [env es Hes Hlength | | | | env a b x Hx _ IH | | env of a branches i fields b Ha Hfields Hb _ IH];
      intros exact Henv Hguarded; [| inversion Hguarded; subst; eauto ..].
    - assert (Hsizes : Forall2 (could_be exact) es (map size ds)).
      { clear - Hes Henv. induction Hes; constructor; eauto using could_be_size. }
      destruct es as [| last es _] using rev_ind; [inversion Hes; inversion Hguarded; auto |].
      rewrite call_last in Hguarded. inversion Hguarded; subst. eauto using eq_sym, call_last.
    - apply (IH (bind (size x) exact)); [now apply (exact_all [x]) | eauto using could_be_size].
    - apply (IH _ (exact_all fields _ _ Henv)). apply (could_be_size _ _ _ _ Henv) in Ha.
      rewrite <- (map_length size) in Hfields. eauto.
  Qed.

  (** The second hypothesis of [group_total], from a measure that each call within the group lowers. *)
  Theorem measured (group : nat -> list sort -> sort -> Prop) (measure : nat -> list nat -> list nat) :
    (forall f As R ns, group f As R -> length ns = parameters f ->
       guarded (fun g ms => forall Bs S, group g Bs S -> precedes (measure g ms) (measure f ns)) (of_parameters ns) (body f)) ->
    forall f As R ds, group f As R -> length ds = parameters f -> Acc (is_made_by group) (f, ds).
  Proof.
    intros H f As R ds. remember (measure f (map size ds)) as m eqn:Hm. revert f As R ds Hm.
    induction (precedes_ends m) as [m _ IH]. intros f As R ds -> Hf Hlength.
    constructor. intros [g xs] [(Bs & S & Hg) Hcall]. cbn in *. rewrite <- (map_length size) in Hlength.
    apply (IH _ (guarded_calls _ _ _ _ _ Hcall _ (exact_given ds) (H _ _ _ _ Hf Hlength) _ _ Hg) g Bs S); auto.
    clear - Hcall. induction Hcall as [? ? <-%same_length | | | | | |]; assumption.
  Qed.

  (** [f] does not call itself for ever, so that its own calls may assume what is being shown of it. *)
  Definition ends (f : nat) := forall ds, length ds = parameters f -> Acc (fun next first => calls f next (given first) (body f)) ds.

  Lemma group_ends (group : nat -> list sort -> sort -> Prop) f As R :
    group f As R -> (forall ds, length ds = parameters f -> Acc (is_made_by group) (f, ds)) -> ends f.
  Proof.
    intros Hf H ds Hds%H. remember (f, ds) as c eqn:E. revert ds E. induction Hds as [c _ IH]. intros ds ->.
    constructor. intros next Hcall. apply (IH (f, next)); [split; eauto | reflexivity].
  Qed.

  (** ** Limits: [Limit::holds] *)

  Inductive limited (f i n : nat) : (nat -> nat) -> program -> Prop :=
  | limited_result exact e m :
      no_larger (fun g j => is_limit g j \/ g = f /\ j = i) exact e m -> m <= n -> limited f i n exact e
  | limited_match exact of a branches :
      (forall j b ns, nth_error branches j = Some b -> length ns = arity (Constructor of j) ->
         could_be exact a (weight (Constructor of j) + list_sum ns) -> limited f i n (bind_all ns exact) b) ->
      limited f i n exact (Match of a branches).

  Theorem limit_sound f i : ends f ->
    (forall ns n, length ns = parameters f -> nth_error ns i = Some n -> limited f i n (of_parameters ns) (body f)) -> is_limit f i.
  Proof.
    intros Hends H ds d x Hd Hlength. pose proof (Hends _ Hlength) as Hacc. revert d x Hd Hlength.
    induction Hacc as [ds _ IH]. intros d x Hd Hlength Hx. inversion Hd as [| ? ? ? _ Hbody |]; subst; [cbn in *; lia |].
    specialize (H (map size ds) (size x) ltac:(now rewrite map_length) (map_nth_error _ _ _ Hx)).
    generalize (exact_given ds). revert IH Hbody. generalize (given ds). clear - H.
    induction H as [exact e m Hm Hle | exact of a branches _ IHb]; intros env IH Hd Henv.
    - rewrite <- Hle. apply (no_larger_sound _ _ _ _ Hm env); [intros y; now rewrite Henv | | exact Hd].
      intros g j xs [Hlimit | [-> ->]] Hcall; [exact (Hlimit xs) | exact (IH _ Hcall)].
    - inversion Hd as [| | | | ? ? ? ? j fields b ? Ha Hfields _ Hb Hresult]; subst.
      rewrite <- (map_length size) in Hfields.
      apply (IHb j b _ Hb Hfields (could_be_size _ _ _ _ Henv Ha) (bind_all fields env)); auto using exact_all.
      rewrite map_length in Hfields. intros xs Hcall. apply IH. eauto using calls_branch.
  Qed.

  (** ** Polynomials: [Reading::satisfies] *)

  Section Guess.
    Variables (N : numbers) (f : nat) (guess : polynomial).

    Inductive amounts : (nat -> option Z) -> list program -> list Z -> Prop :=
    | amounts_none locals : amounts locals [] []
    | amounts_more locals e z es zs : amounts locals [e] [z] -> amounts locals es zs -> amounts locals (e :: es) (z :: zs)
    | amounts_local locals x z : locals x = Some z -> amounts locals [Local x] [z]
    | amounts_let locals a b y z :
        amounts locals [a] [y] -> amounts (bind (Some y) locals) [b] [z] -> amounts locals [Let a b] [z]
    | amounts_call locals h p es zs :
        computes N h p \/ h = Function f /\ p = guess -> length es = arity h -> amounts locals es zs ->
        amounts locals [call h es] [p zs].

    Inductive satisfies (z : Z) : (nat -> option Z) -> program -> Prop :=
    | satisfies_result locals e : amounts locals [e] [z] -> satisfies z locals e
    | satisfies_match locals a y branches :
        amounts locals [a] [y] ->
        (forall b, nth_error branches (zero N) = Some b -> y = 0%Z -> satisfies z locals b) ->
        (forall b n, nth_error branches (successor N) = Some b -> y = (n + 1)%Z -> satisfies z (bind (Some n) locals) b) ->
        satisfies z locals (Match (number_type N) a branches).

    Definition counts (d : datum) (z : Z) := is_number N d /\ count d = z.
    Definition is_known (d : datum) (local : option Z) := forall z, local = Some z -> counts d z.

    Definition guessed (ds : list datum) := forall d,
      length ds = parameters f -> Forall (is_number N) ds -> yields (Function f) ds d -> counts d (guess (map count ds)).

    Lemma known_bound env locals d z : counts d z -> (forall x, is_known (env x) (locals x)) ->
      forall x, is_known (bind d env x) (bind (Some z) locals x).
    Proof. intros H. apply bind_related. now intros ? [= <-]. Qed.

    Lemma amounts_sound locals es zs : amounts locals es zs -> forall env, (forall x, is_known (env x) (locals x)) ->
      (forall e ds, In e es -> calls f ds env e -> guessed ds) -> forall ds, Forall2 (means env) es ds -> Forall2 counts ds zs.
    Proof.
      induction 1 as [| locals e z es zs _ IHe _ IHes | locals x z Hx | locals a b y z _ IHa _ IHb
        | locals h p es zs Hh Hlength _ IH]; intros env Henv Hcalls all Hall;
        inversion Hall as [| ? d ? rest Hd Hrest]; subst; constructor; try solve [inversion Hrest; constructor].
      - enough (H : Forall2 counts [d] [z]) by now inversion H. apply (IHe env); auto. intros ? ds [<- | []]. apply Hcalls. now left.
      - apply (IHes env); auto. intros ? ds Hin. apply Hcalls. now right.
      - inversion Hd. now apply Henv.
      - inversion Hd as [| | | ? ? ? x |]; subst. specialize (fun ds => Hcalls _ ds (or_introl eq_refl)).
        assert (Hx : Forall2 counts [x] [y]) by (apply (IHa env); auto; intros ? ds [<- | []]; auto using calls_named).
        inversion Hx; subst. enough (Hz : Forall2 counts [d] [z]) by now inversion Hz.
        apply (IHb (bind x env)); auto using known_bound. intros ? ds [<- | []]. eauto using calls_rest.
      - specialize (fun ds => Hcalls _ ds (or_introl eq_refl)). apply means_call in Hd as (ds & Hds & Hd & _); [| lia].
        assert (Hzs : Forall (is_number N) ds /\ map count ds = zs).
        { apply IH in Hds; eauto using calls_in_argument. clear - Hds. induction Hds as [| ? ? ? ? [? <-] _ [? <-]]; auto. }
        destruct Hzs as [Hnumbers <-]. pose proof (same_length _ _ _ Hds).
        destruct Hh as [[_ Hh] | [-> ->]]; [apply Hh | apply Hcalls]; auto using calls_here; cbn in *; lia.
    Qed.

    Lemma satisfies_sound z locals e : satisfies z locals e -> forall env d, (forall x, is_known (env x) (locals x)) ->
      (forall ds, calls f ds env e -> guessed ds) -> means env e d -> counts d z.
    Proof.
      assert (Hone : forall locals e z env d, amounts locals [e] [z] -> (forall x, is_known (env x) (locals x)) ->
        (forall ds, calls f ds env e -> guessed ds) -> means env e d -> counts d z).
      { clear. intros locals e z env d H Henv Hcalls Hd. enough (Hz : Forall2 counts [d] [z]) by now inversion Hz.
        apply (amounts_sound _ _ _ H env); auto. intros ? ds [<- | []]. apply Hcalls. }
      induction 1 as [| locals a y branches Hy _ IHzero _ IHsuccessor]; intros env d Henv Hcalls Hd; [eauto |].
      inversion Hd as [| | | | ? ? ? ? j fields b ? Ha Hfields _ Hb Hresult]; subst.
      assert (Hinner : forall ds, calls f ds (bind_all fields env) b -> guessed ds) by eauto using calls_branch.
      apply (Hone _ _ _ _ _ Hy Henv) in Ha as [Hnumber <-]; [| auto using calls_subject].
      inversion Hnumber as [| x Hx]; subst; [now apply (IHzero b Hb eq_refl env) |].
      apply (IHsuccessor b (count x) Hb eq_refl (bind x env)); auto. now apply known_bound.
    Qed.

    Theorem guess_sound : ends f -> (forall x, takes (Function f) x -> is_number N x) ->
      (forall zs, length zs = parameters f -> satisfies (guess zs) (bind_all (map Some zs) (fun _ => None)) (body f)) ->
      computes N (Function f) guess.
    Proof.
      intros Hends Htakes H. split; [exact Htakes |]. intros ds d Hlength. pose proof (Hends _ Hlength) as Hacc.
      revert d Hlength. induction Hacc as [ds _ IH]. intros d Hlength Hnumbers Hd.
      inversion Hd as [| ? ? ? _ Hbody |]; subst; [cbn in *; lia |].
      apply (satisfies_sound _ _ _ (H (map count ds) ltac:(now rewrite map_length)) (given ds)); [| exact IH | exact Hbody].
      apply bind_all_related; [| discriminate]. clear - Hnumbers.
      induction Hnumbers; constructor; [now intros ? [= <-] | assumption].
    Qed.
  End Guess.
End Recursion.
