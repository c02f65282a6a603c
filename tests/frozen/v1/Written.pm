package Written;
1;
__DATA__
@@ bytes.bin (base64)
ACVKb5S53gMoTXKXvOEGK1B1mr/kCS5TeJ3C5wwxVnugxeoPNFl+o8jtEjdcgabL8BU6X4SpzvMY
PWKHrNH2G0Bliq/U+R5DaI2y1/whRms=
@@ dir/é.bat (base64)
b25lDQp0d28NCg==
@@ empty
@@ long.txt
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
the same line
@@ mixed (base64)
YQ0KYgpj
@@ notes (2)
1
@@ style.css (base64)
LyogYSAqLyAKQEAgYgo8L3NjcmlwdD7CoFwvCg==
__END__

=head1 NAME
