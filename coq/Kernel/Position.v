(** * Positions: the number of a subterm in reading order, as witnesses count it *)

From Coq Require Export NArith.
From Diacritic.Kernel Require Export ByValue.

Local Open Scope N_scope.

Definition position := N.

(** [c[..]] is a node of its own. A clause is one too, and so is each of its binders. *)
Fixpoint size (t : term) : N :=
  match t with
  | Var _ | Shift | Callcc | Do _ => 1
  | Lam t | Reset t | Abort None t | Plug _ t => 1 + size t
  | Abort (Some _) t => 2 + size t
  | App t s => 1 + size t + size s
  | Handle t cs r =>
      2 + size t + size r + fold_right N.add 0 (map (fun c : string * term => let (_, s) := c in 3 + size s) cs)
  | Unknown _ ts => 1 + fold_right N.add 0 (map size ts)
  end.

(** Rebuilds [t], inner parts first. [f] is told each position, and how many binders lie above it. *)
Fixpoint rebuild (f : position -> nat -> term -> term) (here : position) (depth : nat) (t : term) : term :=
  f here depth
    match t with
    | Var _ | Shift | Callcc | Do _ => t
    | Lam t => Lam (rebuild f (here + 1) (S depth) t)
    | App t s => App (rebuild f (here + 1) depth t) (rebuild f (here + 1 + size t) depth s)
    | Reset t => Reset (rebuild f (here + 1) depth t)
    | Abort c t => Abort c (rebuild f (here + if c then 2 else 1) depth t)
    | Handle body cs r =>
        let fix clauses here (cs : list (string * term)) :=
          match cs with
          | [] => []
          | (l, s) :: cs => (l, rebuild f (here + 3) (S (S depth)) s) :: clauses (here + 3 + size s) cs
          end in
        Handle (rebuild f (here + 1) depth body) (clauses (here + 1 + size body) cs)
          (rebuild f (here + size t - size r) (S depth) r)
    | Unknown u ts =>
        let fix each here ts :=
          match ts with [] => [] | s :: ts => rebuild f here depth s :: each (here + size s) ts end in
        Unknown u (each (here + 1) ts)
    | Plug e t => Plug e (rebuild f (here + 1) depth t)
    end.

(** The subterm at [p], and how many binders lie above it. *)
Fixpoint subterm (p : position) (depth : nat) (t : term) : option (nat * term) :=
  if p =? 0 then Some (depth, t) else
  let p := p - 1 in
  match t with
  | Var _ | Shift | Callcc | Do _ => None
  | Lam t => subterm p (S depth) t
  | App t s => if p <? size t then subterm p depth t else subterm (p - size t) depth s
  | Reset t | Abort None t | Plug _ t => subterm p depth t
  | Abort (Some _) t => if p =? 0 then None else subterm (p - 1) depth t
  | Handle t cs r =>
      let fix clauses p (cs : list (string * term)) :=
        match cs with
        | [] => if p <? 1 then None else subterm (p - 1) (S depth) r
        | (_, s) :: cs =>
            if p <? 3 then None
            else if p <? 3 + size s then subterm (p - 3) (S (S depth)) s
            else clauses (p - 3 - size s) cs
        end in
      if p <? size t then subterm p depth t else clauses (p - size t) cs
  | Unknown _ ts =>
      let fix each p ts :=
        match ts with [] => None | s :: ts => if p <? size s then subterm p depth s else each (p - size s) ts end in
      each p ts
  end.

(** [plug F t] with its hole moved to position [p] of [t], if evaluation by value can reach that. *)
Fixpoint hole_in (F : context) (p : position) (t : term) : option (context * term) :=
  if p =? 0 then Some (F, t) else
  let p := p - 1 in
  match t with
  | App a b =>
      if p <? size a then hole_in (AppliedTo b :: F) p a
      else if is_value a then hole_in (ArgumentOf a :: F) (p - size a) b else None
  | Reset a => hole_in (Delimiter :: F) p a
  | Handle a cs r => hole_in (Handler cs r :: F) p a
  | Plug e a => hole_in (Around e :: F) p a
  | _ => None
  end.

Lemma hole_in_spec t : forall F p G s, hole_in F p t = Some (G, s) -> plug F t = plug G s.
Proof.
  induction t; intros F p G s; cbn; (destruct (p =? 0); [now intros [= <- <-] |]); try easy;
    try (intros H%IHt; exact H); [| intros H%IHt1; exact H].
  destruct (_ <? _); [intros H%IHt1; exact H |]. destruct (is_value t1); [intros H%IHt2; exact H | easy].
Qed.

(** [t] as [F[s]], with [s] at [p] and only frames that pass [test]. *)
Definition hole (test : frame -> bool) (p : position) (t : term) : option (context * term) :=
  match hole_in [] p t with
  | Some (F, s) => if forallb test F then Some (F, s) else None
  | None => None
  end.

Lemma hole_spec test p t F s : hole test p t = Some (F, s) -> t = plug F s /\ all_frames test F.
Proof.
  unfold hole. destruct (hole_in [] p t) as [[G u] |] eqn:E; [| easy].
  destruct (forallb test G) eqn:HG; [intros [= <- <-] | easy].
  split; [exact (hole_in_spec _ _ _ _ _ E) | now apply all_frames_check].
Qed.

(** ** What [subst] takes out *)

Definition first_occurrence (ps : list position) (t : term) : option term :=
  match ps with
  | p :: _ => option_map (fun found => rename (fun x => (x - fst found)%nat) (snd found)) (subterm p 0 t)
  | [] => None
  end.

(** A side with no occurrence takes what the other side has. *)
Definition one_for_both {A} (a b : option A) : option (A * A) :=
  match a, b with
  | Some a, Some b => Some (a, b)
  | Some a, None | None, Some a => Some (a, a)
  | None, None => None
  end.

(** Whether [p] lies in the subterm at [q]. *)
Definition lies_in (t : term) (p q : position) : bool :=
  match subterm q 0 t with Some (_, s) => (q <=? p) && (p <? q + size s) | None => false end.

(** A clause, its binders and [c[..]] have positions but are no terms. They go only with a term around them.
    A position past the end of [t] is ignored. *)
Definition takes_only_terms (ps : list position) (t : term) : bool :=
  let within qs p := if (size t <=? p) || lies_in t p p then true else existsb (lies_in t p) qs in
  match ps with [] => true | first :: others => within [] first && forallb (within ps) others end.

Definition taken_out (ps qs : list position) (goal : pair) : option pair :=
  if takes_only_terms ps (fst goal) && takes_only_terms qs (snd goal)
  then one_for_both (first_occurrence ps (fst goal)) (first_occurrence qs (snd goal)) else None.

(** [t] with a fresh variable at each of [ps]. *)
Definition generalise (ps : list position) (t : term) : term :=
  rebuild (fun here depth s => if existsb (N.eqb here) ps then Var depth else s) 0 0 (lift t).
