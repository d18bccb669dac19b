open Authentikit.Message

let text () = String.init (Random.int 12) (fun _ -> "012:-x\000".[Random.int 7])

let () =
  Random.init 1;
  assert (encode [ "ab"; "" ] = "2:ab0:");
  List.iter (fun bad -> assert (decode bad = None)) [ "1"; "2:a"; "01:a"; "-1:"; "+1:a"; string_of_int max_int ^ ":a" ];
  for _ = 1 to 20_000 do
    let items = List.init (Random.int 5) (fun _ -> text ()) and any = text () in
    assert (decode (encode items) = Some items);
    Option.iter (fun items -> assert (encode items = any)) (decode any)
  done;
  let many = List.init 1_000_000 (fun _ -> "") in
  assert (decode (encode many) = Some many);
  print_endline "framing holds"
