<?php

// Stands in for a theme that is left out, so that the plugins still draw their parts of each page.

declare(strict_types=1);

echo '<!doctype html><html><head>';
wp_head();
echo '</head><body>';
while (have_posts()) {
    the_post();
    the_title('<h2>', '</h2>');
    the_content();
}
wp_footer();
echo '</body></html>';
