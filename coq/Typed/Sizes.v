(** * The one well-founded order, and the test of [values/size.rs] for it *)

From Diacritic.Typed Require Export Programs.

Definition same_head (g h : head) : bool :=
  match g, h with
  | Foreign x n, Foreign y m | Constructor x n, Constructor y m => (x =? y) && (n =? m)
  | Function f, Function f' => f =? f'
  | _, _ => false
  end.

Fixpoint same_value (e e' : program) : bool :=
  match e, e' with
  | Local x, Local y => x =? y
  | Head g, Head h => same_head g h
  | Apply a b, Apply a' b' => same_value a a' && same_value b b'
  | _, _ => false
  end.

Lemma same_value_eq e : forall e', same_value e e' = true -> e = e'.
Proof.
  induction e as [x | h | a IHa b IHb | |]; intros [y | g | a' b' | |]; cbn; try easy.
  - now intros ->%Nat.eqb_eq.
  - destruct h, g; cbn; try easy; rewrite ?andb_true_iff, ?Nat.eqb_eq; intuition congruence.
  - now intros [->%IHa ->%IHb]%andb_prop.
Qed.

(** Sums are compared from the first on. *)
Inductive precedes : list nat -> list nat -> Prop :=
| precedes_here m n ms ns : m < n -> length ms = length ns -> precedes (m :: ms) (n :: ns)
| precedes_later m n ms ns : m <= n -> precedes ms ns -> precedes (m :: ms) (n :: ns).

Lemma precedes_length ms ns : precedes ms ns -> length ms = length ns.
Proof. induction 1; cbn; auto. Qed.

Theorem precedes_ends : well_founded precedes.
Proof.
  intros ns. remember (length ns) as k eqn:Hk. revert ns Hk.
  induction k as [| k IHk]; intros [| n ns] Hk; try discriminate Hk; [constructor; inversion 1 |].
  injection Hk as Hk. revert ns Hk. induction n as [n IHn] using lt_wf_ind. intros ns Hk. induction (IHk ns Hk) as [ns _ IH].
  constructor. inversion 1 as [m ? ms ? Hm Hlength | m ? ms ? Hm Hms]; subst; [now apply IHn |].
  pose proof (precedes_length _ _ Hms). destruct (Nat.eq_dec m n) as [-> |]; [now apply IH | apply IHn; lia].
Qed.

Inductive descent := Unknown | NoLarger | Smaller.

Definition says (c : descent) (new old : nat) : Prop :=
  match c with Unknown => True | NoLarger => new <= old | Smaller => new < old end.

Section Sizes.
  Context {D : definitions}.

  (** A constructor counts as in [\c1 .. cn. ci v w]: the binders, [ci], and an application for each field. *)
  Definition weight (h : head) : nat :=
    match h with Constructor of _ => S (length (constructors of) + arity h) | _ => 1 end.

  Fixpoint size (d : datum) : nat := let (h, ds) := d in weight h + list_sum (map size ds).
  Definition sizes (ds : list datum) : nat := list_sum (map size ds).

  Lemma size_positive d : 1 <= size d.
  Proof. destruct d as [[] ds]; cbn; lia. Qed.

  Lemma sizes_app xs ys : sizes (xs ++ ys) = sizes xs + sizes ys.
  Proof. unfold sizes. now rewrite map_app, list_sum_app. Qed.

  Lemma sizes_cons d ds : sizes (d :: ds) = size d + sizes ds.
  Proof. reflexivity. Qed.

  Fixpoint is_made (e : program) : bool :=
    match e with Head (Constructor _ _) => true | Apply a _ => is_made a | _ => false end.

  Lemma made_means env e : forall d, is_made e = true -> means env e d -> exists of i ds, d = Tree (Constructor of i) ds.
  Proof.
    induction e as [| [] | a IH b _ | |]; try easy; intros d He H;
      inversion H as [| ? ? ? Hd | ? ? ? ? ? ? ? Ha _ Hd | |]; subst.
    - inversion Hd. eauto.
    - destruct (IH _ He Ha) as (of & i & first & [= -> ->]). inversion Hd. eauto.
  Qed.

  Lemma made_size env a b d : is_made a = true -> means env (Apply a b) d ->
    exists x y, means env a x /\ means env b y /\ size d = size x + size y.
  Proof.
    intros He H. inversion H as [| | ? ? ? ? ? y ? Ha Hb Hd | |]; subst.
    destruct (made_means _ _ _ He Ha) as (of & i & first & [= -> ->]). inversion Hd; subst.
    eexists _, y. repeat split; eauto. cbn [size]. rewrite map_app, list_sum_app. cbn. lia.
  Qed.

  (** A value's size is that of its [nodes], and those of the [others] below them. *)
  Fixpoint nodes (e : program) : nat :=
    if is_made e then match e with Head h => weight h | Apply a b => nodes a + nodes b | _ => 0 end else 0.

  Fixpoint others (e : program) : list program :=
    if is_made e then match e with Apply a b => others a ++ others b | _ => [] end else [e].

  Lemma size_apart env e : forall d, means env e d ->
    exists ds, Forall2 (means env) (others e) ds /\ size d = nodes e + sizes ds.
  Proof.
    induction e as [| [] | a IHa b IHb | |]; intros d H; cbn [others nodes is_made];
      try (destruct (is_made a) eqn:He); try solve [exists [d]; split; [auto | cbn; lia]].
    - apply (means_made _ _ _ []) in H as (ds & Hds & ->). inversion Hds. exists []. split; [constructor | reflexivity].
    - destruct (made_size _ _ _ _ He H) as (x & y & (xs & ? & ?)%IHa & (ys & ? & ?)%IHb & ?).
      exists (xs ++ ys). rewrite sizes_app. split; [now apply Forall2_app | lia].
  Qed.

  Lemma sizes_apart env es ds : Forall2 (means env) es ds ->
    exists xs, Forall2 (means env) (flat_map others es) xs /\ sizes ds = list_sum (map nodes es) + sizes xs.
  Proof.
    induction 1 as [| e d es ds (xs & ? & ?)%size_apart _ (ys & ? & ?)]; [exists []; cbn; auto |].
    exists (xs ++ ys). rewrite sizes_app, sizes_cons. split; [now apply Forall2_app | simpl; lia].
  Qed.

  Fixpoint without (e : program) (es : list program) : option (list program) :=
    match es with
    | [] => None
    | first :: rest => if same_value e first then Some rest else option_map (cons first) (without e rest)
    end.

  Lemma without_size env e d es ds : means env e d -> Forall2 (means env) es ds -> forall rest,
    without e es = Some rest -> exists xs, Forall2 (means env) rest xs /\ sizes ds = size d + sizes xs.
  Proof.
    intros He. induction 1 as [| first x es ds Hx Hds IH]; [easy |]. cbn [without]. intros rest.
    destruct (same_value e first) eqn:E.
    - apply same_value_eq in E as <-. intros [= <-]. rewrite (means_once _ _ _ _ He Hx). eauto.
    - destruct (without e es); [| easy]. intros [= <-]. destruct (IH _ eq_refl) as (xs & ? & ?).
      exists (x :: xs). rewrite !sizes_cons. split; [auto | lia].
  Qed.

  (** How many of [old] are left over, if it has all of [new]. *)
  Fixpoint surplus (new old : list program) : option nat :=
    match new with
    | [] => Some (length old)
    | e :: new => match without e old with Some old => surplus new old | None => None end
    end.

  Lemma surplus_size env new xs n : Forall2 (means env) new xs -> forall old ys,
    Forall2 (means env) old ys -> surplus new old = Some n -> sizes xs + n <= sizes ys.
  Proof.
    induction 1 as [| e x new xs Hx _ IH]; intros old ys Hys; cbn [surplus].
    - intros [= <-]. induction Hys as [| ? y]; [easy |]. pose proof (size_positive y). rewrite sizes_cons. cbn in *. lia.
    - destruct (without e old) eqn:E; [| easy]. destruct (without_size _ _ _ _ _ Hx Hys _ E) as (zs & Hzs & ->).
      intros H%(IH _ _ Hzs). rewrite sizes_cons. lia.
  Qed.

  Definition compared (new old : list program) : descent :=
    match surplus (flat_map others new) (flat_map others old) with
    | Some n => match list_sum (map nodes new) ?= list_sum (map nodes old) + n with
                | Lt => Smaller | Eq => NoLarger | Gt => Unknown
                end
    | None => Unknown
    end.

  Theorem compared_sound env new old xs ys :
    Forall2 (means env) new xs -> Forall2 (means env) old ys -> says (compared new old) (sizes xs) (sizes ys).
  Proof.
    intros (xs' & Hxs & ->)%sizes_apart (ys' & Hys & ->)%sizes_apart. unfold compared.
    destruct (surplus _ _) as [n |] eqn:E; [| easy]. apply (surplus_size _ _ _ _ Hxs _ _ Hys) in E.
    destruct (Nat.compare_spec (list_sum (map nodes new)) (list_sum (map nodes old) + n)); unfold says; lia.
  Qed.

  (** ** Values that are no smaller: [t] for [filter p t] *)

  Definition is_limit (f i : nat) :=
    forall ds d x, yields (Function f) ds d -> length ds = parameters f -> nth_error ds i = Some x -> size d <= size x.

  (** [at_most e parts]: [e] is no larger than the [parts] together. *)
  Inductive at_most : program -> list program -> Prop :=
  | at_most_itself e : at_most e [e]
  | at_most_made a b parts more : is_made a = true -> at_most a parts -> at_most b more -> at_most (Apply a b) (parts ++ more)
  | at_most_limit f i es e parts :
      is_limit f i -> length es = parameters f -> nth_error es i = Some e -> at_most e parts ->
      at_most (call (Function f) es) parts.

  Lemma nth_related {A B} (R : A -> B -> Prop) xs ys : Forall2 R xs ys ->
    forall i x, nth_error xs i = Some x -> exists y, nth_error ys i = Some y /\ R x y.
  Proof. induction 1; intros [| i] z; cbn; try easy; [intros [= <-] |]; eauto. Qed.

  Lemma at_most_sound env e parts : at_most e parts -> forall d, means env e d ->
    exists ds, Forall2 (means env) parts ds /\ size d <= sizes ds.
  Proof.
    induction 1 as [e | a b parts more He _ IHa _ IHb | f i es e parts Hlimit Hlength Hi _ IH]; intros d H.
    - exists [d]. split; [auto | cbn; lia].
    - destruct (made_size _ _ _ _ He H) as (x & y & (xs & ? & ?)%IHa & (ys & ? & ?)%IHb & ?).
      exists (xs ++ ys). rewrite sizes_app. split; [now apply Forall2_app | lia].
    - apply means_call in H as (ds & Hds & Hd & _); [| cbn; lia]. rewrite (same_length _ _ _ Hds) in Hlength.
      destruct (nth_related _ _ _ Hds _ _ Hi) as (x & Hx & (xs & Hxs & ?)%IH).
      specialize (Hlimit _ _ _ Hd Hlength Hx). exists xs. split; [exact Hxs | lia].
  Qed.

  (** What [descent] may answer. *)
  Definition descends (c : descent) (new old : list program) :=
    exists largest, Forall2 at_most new largest /\ compared (concat largest) old = c.

  Theorem descends_sound env c new old xs ys :
    descends c new old -> Forall2 (means env) new xs -> Forall2 (means env) old ys -> says c (sizes xs) (sizes ys).
  Proof.
    intros (largest & Hlargest & <-) Hxs Hys.
    assert (H : exists zs, Forall2 (means env) (concat largest) zs /\ sizes xs <= sizes zs).
    { revert xs Hxs. induction Hlargest as [| e parts ? ? He _ IH]; inversion 1 as [| ? x ? ? Hx Hrest]; subst; [exists []; cbn; auto |].
      destruct (at_most_sound _ _ _ He _ Hx) as (ds & ? & ?), (IH _ Hrest) as (zs & ? & ?).
      exists (ds ++ zs). rewrite sizes_app, sizes_cons. split; [now apply Forall2_app | lia]. }
    destruct H as (zs & Hzs & ?). generalize (compared_sound _ _ _ _ _ Hzs Hys). destruct (compared _ _); unfold says; lia.
  Qed.

  (** The first comparison that is not [NoLarger] is [Smaller]. *)
  Inductive is_smaller : list (list program) -> list (list program) -> Prop :=
  | smaller_here new old news olds : descends Smaller new old -> length news = length olds -> is_smaller (new :: news) (old :: olds)
  | smaller_later new old news olds : descends NoLarger new old -> is_smaller news olds -> is_smaller (new :: news) (old :: olds).

  Theorem is_smaller_sound env news olds : is_smaller news olds -> forall xss yss,
    Forall2 (Forall2 (means env)) news xss -> Forall2 (Forall2 (means env)) olds yss ->
    precedes (map sizes xss) (map sizes yss).
  Proof.
    induction 1 as [? ? ? ? H Hlength | ? ? ? ? H _ IH]; intros xss yss Hx Hy;
      inversion Hx as [| ? ? ? ? Hxs Hxss]; inversion Hy as [| ? ? ? ? Hys Hyss]; subst;
      apply (fun H => descends_sound _ _ _ _ _ _ H Hxs Hys) in H; cbn [map].
    - apply precedes_here; [exact H |]. now rewrite !map_length, <- (same_length _ _ _ Hxss), <- (same_length _ _ _ Hyss).
    - apply precedes_later; auto.
  Qed.
End Sizes.
