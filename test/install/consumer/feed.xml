<shop>
<product id="001"><price>24.90</price></product>
<product id="002"><price>12,50</price></product>
<product id="003"><price>18</price></product>
</shop>
