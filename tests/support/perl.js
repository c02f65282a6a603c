// Perl's own readers of a DATA section.

import { needs, succeed } from "./process.js";
import { bytes } from "./scripts.js";

export const PERL = needs(
  "perl",
  "-MMojo::Loader",
  "-MData::Section::Simple",
  "-MData::Section",
  "-e1",
);

const CALLS = {
  "Mojo::Loader": 'Mojo::Loader::data_section("Sample")',
  "Data::Section::Simple":
    'Data::Section::Simple->new("Sample")->get_data_section',
  "Data::Section": `do {
    package Sample;
    Data::Section->import(-setup => { encoding => "bytes" });
    my $all = Sample->local_section_data;
    +{ map { $_ => \${ $all->{$_} } } keys %$all };
  }`,
};

/** The entries that a reader finds in the package Sample of a file. */
export async function readWith(reader, path) {
  const program = `require $ARGV[0]; my $all = ${CALLS[reader]};
    print unpack("H*", $_), " ", unpack("H*", $all->{$_} // ""), "\\n" for keys %$all`;
  const output = await succeed(["perl", `-M${reader}`, "-e", program, path]);
  return Object.fromEntries(
    Array.from(output.matchAll(/(\w+) (\w*)/g), ([, name, content]) => [
      new TextDecoder().decode(bytes(name, "hex")),
      bytes(content, "hex"),
    ]),
  );
}
